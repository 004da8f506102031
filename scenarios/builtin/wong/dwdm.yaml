# Wong, Figures 9 to 11: paced TCP through a trunk of many channels, scaled down to 40 flows a channel.
# At full size each channel has 40 Gb/s: set flows to 40000 / share.
level: packet
params:
  trunks: 4 # of inputs, each with as many channels as the output
  places: 0
  share: 10 # of each flow, in Mb/s
  channels: [1, 4, 16]
  flows: 40 # a channel
links:
  trunk: {rate: "${flows * share} Mb/s", channels: "${channels}", inputs: "${trunks * channels}", buffer: "${places}"}
sources:
  flows:
    kind: greedy
    count: ${flows * channels}
    peak: 100 Mb/s
    rtt: {min: 60 ms, max: 180 ms}
    # Unchecked, the first slow start can fill an input, which then keeps a channel for good.
    tcp: {variant: newreno, pacing: true, initial_threshold: 8}
run: {replications: 1, warmup: 20 s, duration: 15 s}
