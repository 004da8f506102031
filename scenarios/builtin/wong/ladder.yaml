# Wong, Figures 3 and 4: a ladder of rates towards 40 Gb/s, at 10 Mb/s a flow.
# The paper does not give the number of inputs. Two come nearest to its curves.
level: packet
params:
  places: [2, 10]
  gbps: [0.4, 0.8, 1.2, 1.6, 2, 2.4, 4, 6, 8, 10]
links:
  trunk: {rate: "${gbps} Gb/s", inputs: 2, buffer: "${places}"}
sources:
  flows:
    kind: greedy
    count: ${round(100 * gbps)}
    peak: 100 Mb/s
    rtt: {min: 60 ms, max: 180 ms}
    tcp: {variant: newreno, pacing: true}
run: {replications: 1, warmup: 20 s, duration: 30 s}
