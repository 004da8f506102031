# Wong, Figures 5 to 8: the loss of a switch under a given load, with no TCP. As it stands, Figure 6(b).
level: packet
params:
  inputs: 80
  channels: 20
  places: [0, 5]
  load: [0.5, 0.6, 0.7, 0.8, 0.9]
links:
  trunk: {rate: 40 Gb/s, channels: "${channels}", buffer: "${places}", forwarding: cut-through}
sources:
  in:
    kind: ports
    count: ${inputs}
    load: ${load}
    size: {dist: exponential, mean: 1000 B}
run: {precision: 3%, watch: [trunk.loss]}
