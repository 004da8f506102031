level: flow
params:
  n: [3, 5]
  r: [1, 2]
links:
  t1:
    rate: 1 Mb/s
    channels: 1
    delay: 0 s
    efficiency: 1
    buffer: 100
    queue: droptail
    inputs: 0
    forwarding: store
sources:
  web:
    kind: onoff
    count: "${n}"
    idle: {dist: exponential, mean: 2 s}
    size: {dist: empirical, file: sizes.csv}
    route: [t1]
    tcp: {variant: newreno, pacing: false, payload: 1 kB, header: 40 B, initial_window: 1, min_rto: 1 s, delayed_ack: false}
formulas:
  half:
    metric: web.active
    value: "${n / 2}"
run:
  seed: 1
  precision: 0.02
  confidence: 0.95
  tolerance: 0.05
  replications: "${r}"
  warmup: 10 s
  duration: 500 s
