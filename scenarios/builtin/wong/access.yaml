# Wong, Figure 12: 400 flows over links of 1 Gb/s, against the access rate. Set sources.flows.tcp.pacing to compare.
# The paper's text gives no inputs, channels or buffer: these are ours.
level: packet
params:
  access: [10, 20, 50, 100, 300, 1000] # Mb/s
links:
  trunk: {rate: 1 Gb/s, channels: 2, inputs: 8, buffer: 10}
sources:
  flows:
    kind: greedy
    count: 400
    peak: ${access} Mb/s
    rtt: {min: 60 ms, max: 180 ms}
    # Unchecked, the first slow start can fill an input, which then keeps a channel for good.
    tcp: {variant: newreno, pacing: false, initial_threshold: 8}
run: {replications: 1, warmup: 15 s, duration: 15 s}
