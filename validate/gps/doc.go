// Package gps holds the mathematics of Brun, Al Sheikh and Garcia, "Flow-level
// Modelling of TCP Traffic Using GPS Queueing Networks": one link as a
// generalized processor-sharing [Queue], the multiclass [Access] model,
// weighted [MaxMin] sharing, and the [VirtualLinks] approximation of a network.
//
// Any one unit of data and of time will do, so long as rates are their ratio.
package gps
