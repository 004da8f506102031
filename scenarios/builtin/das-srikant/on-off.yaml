# Figures 2 and 3: the number of active ON-OFF sources nears its diffusion limit as the population grows.
level: flow
params:
  n: [50, 200, 800, 3200]
  gamma: 1
  theta: 2
  load: ${n / 2}
links:
  node:
    rate: ${load + gamma * sqrt(load)} Mb/s
    efficiency: ${1 - theta / sqrt(load)}
sources:
  files:
    kind: onoff
    count: ${n}
    peak: 1 Mb/s
    idle: {dist: exponential, mean: 1 s}
    size: {dist: exponential, mean: 1 Mb}
