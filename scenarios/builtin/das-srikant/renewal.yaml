# Tables I and II: hyperexponential arrivals and sizes at a critically loaded node.
# The paper gives neither gamma nor theta. These values fit both tables.
level: flow
params:
  arrival_scv: [10, 5]
  size_scv: 1
  n: [25, 100, 900]
  gamma: 1
  theta: 0.5
  arrivals: 20e6
links:
  node:
    rate: ${n + gamma * sqrt(n)} Mb/s
    efficiency: ${1 - theta / sqrt(n)}
sources:
  files:
    kind: renewal
    peak: 1 Mb/s
    interarrival: {dist: hyperexponential, mean: "${1 / n} s", scv: "${arrival_scv}"}
    size: {dist: hyperexponential, mean: 1 Mb, scv: "${size_scv}"}
run: {replications: 1, warmup: 1000 s, duration: "${arrivals / n} s"}
