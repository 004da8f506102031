title: Das and Srikant, "Diffusion Approximations for a Single Node Accessed by Congestion-Controlled Sources"
errata:
  - name: theory
    text: >
      Tables I and II give neither γ and θ nor how the scaled chain's C was rounded. We take γ = 1 and θ = 0.5, and leave
      C real. The theory columns then come out within 4.5% for J¹ and 0.023 for J².
  - name: z
    text: Table II prints a peakedness of 2.1827 and 4.0020. The integral (38) gives 24/11 and 4.
  - name: outlier
    text: >
      Table II's simulated J² of 0.4938 lies three of its standard errors below 0.544, the result of a run ten times
      as long.
items:
  - name: table-1
    title: Slowdown (J1) and congestion (J2) with bursty arrivals and exponential sizes
    rows:
      - source: Table I, simulation
        because: the 99% sampling error of the paper's 20 million arrivals, from the asymptotic variance of the exact chain
        rows:
          - {key: ca²=10 n=25 J1 simulation, printed: 3.1378, tolerance: 0.094}
          - {key: ca²=10 n=25 J2 simulation, printed: 0.7470, tolerance: 0.0057}
          - {key: ca²=10 n=100 J1 simulation, printed: 1.9294, tolerance: 0.074}
          - {key: ca²=10 n=100 J2 simulation, printed: 0.7329, tolerance: 0.01}
          - {key: ca²=10 n=900 J1 simulation, printed: 1.2752, tolerance: 0.064}
          - {key: ca²=10 n=900 J2 simulation, printed: 0.7307, tolerance: 0.029}
          - {key: ca²=5 n=25 J1 simulation, printed: 2.0542, tolerance: 0.038}
          - {key: ca²=5 n=25 J2 simulation, printed: 0.6502, tolerance: 0.0054}
          - {key: ca²=5 n=100 J1 simulation, printed: 1.4424, tolerance: 0.03}
          - {key: ca²=5 n=100 J2 simulation, printed: 0.6302, tolerance: 0.0098}
          - {key: ca²=5 n=900 J1 simulation, printed: 1.1295, tolerance: 0.026}
          - {key: ca²=5 n=900 J2 simulation, printed: 0.6153, tolerance: 0.028}
      - source: Table I, theory
        erratum: theory
        check: &scaled {tolerance: 0.000001, because: 'a separate program''s (38), (40) and (41), good to 1e-6'}
        rows:
          - {key: ca²=10 n=25 J1 theory, printed: 2.8651, check: {value: "mps-scaled[n=25 arrival_scv=10 size_scv=1].slowdown"}}
          - {key: ca²=10 n=25 J2 theory, printed: 0.7445, check: {value: "mps-scaled[n=25 arrival_scv=10 size_scv=1].congestion"}}
          - {key: ca²=10 n=100 J1 theory, printed: 1.8773, check: {value: "mps-scaled[n=100 arrival_scv=10 size_scv=1].slowdown"}}
          - {key: ca²=10 n=100 J2 theory, printed: 0.7324, check: {value: "mps-scaled[n=100 arrival_scv=10 size_scv=1].congestion"}}
          - {key: ca²=10 n=900 J1 theory, printed: 1.2695, check: {value: "mps-scaled[n=900 arrival_scv=10 size_scv=1].slowdown"}}
          - {key: ca²=10 n=900 J2 theory, printed: 0.7241, check: {value: "mps-scaled[n=900 arrival_scv=10 size_scv=1].congestion"}}
          - {key: ca²=5 n=25 J1 theory, printed: 1.8957, check: {value: "mps-scaled[n=25 arrival_scv=5 size_scv=1].slowdown"}}
          - {key: ca²=5 n=25 J2 theory, printed: 0.6559, check: {value: "mps-scaled[n=25 arrival_scv=5 size_scv=1].congestion"}}
          - {key: ca²=5 n=100 J1 theory, printed: 1.4080, check: {value: "mps-scaled[n=100 arrival_scv=5 size_scv=1].slowdown"}}
          - {key: ca²=5 n=100 J2 theory, printed: 0.6380, check: {value: "mps-scaled[n=100 arrival_scv=5 size_scv=1].congestion"}}
          - {key: ca²=5 n=900 J1 theory, printed: 1.1379, check: {value: "mps-scaled[n=900 arrival_scv=5 size_scv=1].slowdown"}}
          - {key: ca²=5 n=900 J2 theory, printed: 0.6258, check: {value: "mps-scaled[n=900 arrival_scv=5 size_scv=1].congestion"}}
      - source: Table I
        rows:
          - {key: ca²=10 z, printed: 5.5}
          - {key: ca²=5 z, printed: 3}

  - name: table-2
    title: Slowdown (J1) and congestion (J2) with bursty arrivals and hyperexponential sizes
    rows:
      - source: Table II, simulation
        because: the 99% sampling error of the paper's 20 million arrivals, from the batches of a separate run ten times as long
        rows:
          - {key: ca²=5 n=25 J1 simulation, printed: 1.5243, tolerance: 0.031}
          - {key: ca²=5 n=25 J2 simulation, printed: 0.5593, tolerance: 0.009}
          - {key: ca²=5 n=100 J1 simulation, printed: 1.2097, tolerance: 0.02}
          - {key: ca²=5 n=100 J2 simulation, printed: 0.5396, tolerance: 0.016}
          - {key: ca²=5 n=900 J1 simulation, printed: 1.0501, tolerance: 0.021}
          - key: ca²=5 n=900 J2 simulation
            printed: 0.4938
            erratum: outlier
            check:
              value: mps-h2-both[n=900 arrival_scv=5].congestion
              tolerance: 0.015
              because: the 99% sampling error of that separate run
          - {key: ca²=10 n=25 J1 simulation, printed: 2.0045, tolerance: 0.058}
          - {key: ca²=10 n=25 J2 simulation, printed: 0.6687, tolerance: 0.0074}
          - {key: ca²=10 n=100 J1 simulation, printed: 1.4543, tolerance: 0.04}
          - {key: ca²=10 n=100 J2 simulation, printed: 0.6670, tolerance: 0.013}
          - {key: ca²=10 n=900 J1 simulation, printed: 1.1284, tolerance: 0.038}
          - {key: ca²=10 n=900 J2 simulation, printed: 0.6380, tolerance: 0.036}
      - source: Table II, theory
        erratum: theory
        check: *scaled
        rows:
          - {key: ca²=5 n=25 J1 theory, printed: 1.6602, check: {value: "mps-scaled[n=25 arrival_scv=5 size_scv=10].slowdown"}}
          - {key: ca²=5 n=25 J2 theory, printed: 0.5992, check: {value: "mps-scaled[n=25 arrival_scv=5 size_scv=10].congestion"}}
          - {key: ca²=5 n=100 J1 theory, printed: 1.2722, check: {value: "mps-scaled[n=100 arrival_scv=5 size_scv=10].slowdown"}}
          - {key: ca²=5 n=100 J2 theory, printed: 0.5774, check: {value: "mps-scaled[n=100 arrival_scv=5 size_scv=10].congestion"}}
          - {key: ca²=5 n=900 J1 theory, printed: 1.0930, check: {value: "mps-scaled[n=900 arrival_scv=5 size_scv=10].slowdown"}}
          - {key: ca²=5 n=900 J2 theory, printed: 0.5627, check: {value: "mps-scaled[n=900 arrival_scv=5 size_scv=10].congestion"}}
          - {key: ca²=10 n=25 J1 theory, printed: 2.3087, check: {value: "mps-scaled[n=25 arrival_scv=10 size_scv=5].slowdown"}}
          - {key: ca²=10 n=25 J2 theory, printed: 0.7011, check: {value: "mps-scaled[n=25 arrival_scv=10 size_scv=5].congestion"}}
          - {key: ca²=10 n=100 J1 theory, printed: 1.5785, check: {value: "mps-scaled[n=100 arrival_scv=10 size_scv=5].slowdown"}}
          - {key: ca²=10 n=100 J2 theory, printed: 0.6862, check: {value: "mps-scaled[n=100 arrival_scv=10 size_scv=5].congestion"}}
          - {key: ca²=10 n=900 J1 theory, printed: 1.1834, check: {value: "mps-scaled[n=900 arrival_scv=10 size_scv=5].slowdown"}}
          - {key: ca²=10 n=900 J2 theory, printed: 0.6760, check: {value: "mps-scaled[n=900 arrival_scv=10 size_scv=5].congestion"}}
      - source: Table II
        check: *scaled
        rows:
          - {key: ca²=5 z, printed: 2.1827, erratum: z, check: {value: "mps-scaled[n=25 arrival_scv=5 size_scv=10].z"}}
          - {key: ca²=10 z, printed: 4.0020, erratum: z, check: {value: "mps-scaled[n=25 arrival_scv=10 size_scv=5].z"}}
      - {key: worse than Table I, source: Example 3, claim: the theory of J¹ does worse here than with exponential sizes}

  - name: figure-2
    title: The density of the scaled number of ON-OFF sources
    rows:
      - {key: limit, source: Example 1, claim: 'the density nears two normal pieces, (10) and (11), as 1/√n'}

  - name: figure-3
    title: The distribution function of the scaled number of ON-OFF sources
    rows:
      - {key: limit, source: Example 1, claim: &cdf 'the scaled laws near one curve whatever n is, as 1/√n'}

  - name: figure-4
    title: The density of the scaled number active, with Poisson arrivals
    rows:
      - {key: limit, source: Example 2, claim: 'the density nears a normal and an exponential piece, (20), as 1/√n'}

  - name: figure-5
    title: The distribution function of the scaled number active, with Poisson arrivals
    rows:
      - {key: limit, source: Example 2, claim: *cdf}
