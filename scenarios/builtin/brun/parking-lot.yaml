# Table I: long TCP connections over two RED links in a row, beside weighted max-min fairness.
# The paper gives no settings for RED. These are the automatic ones.
level: packet
params:
  connections: [20, 30]
links:
  first: {rate: 200 Mb/s, delay: 10 ms, buffer: 1024, queue: red}
  second: {rate: 100 Mb/s, delay: 10 ms, buffer: 1024, queue: red}
sources:
  flow0:
    <<: &connections
      kind: greedy
      count: ${connections}
      peak: 1 Gb/s
      tcp: {variant: newreno, payload: 984 B, header: 40 B}
    route: [first, second]
  flow1: {<<: *connections, route: [first]}
  flow2: {<<: *connections, route: [second]}
run: {replications: 10, warmup: 30 s, duration: 50 s}
