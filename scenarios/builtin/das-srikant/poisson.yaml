# Figures 4 and 5: the number of transfers nears its diffusion limit as Poisson arrivals and the capacity grow.
level: flow
params:
  n: [25, 100, 400, 1600]
  gamma: 1
  theta: 0.5
links:
  node:
    rate: ${n + gamma * sqrt(n)} Mb/s
    efficiency: ${1 - theta / sqrt(n)}
sources:
  files:
    kind: renewal
    peak: 1 Mb/s
    interarrival: {dist: exponential, mean: "${1 / n} s"}
    size: {dist: exponential, mean: 1 Mb}
