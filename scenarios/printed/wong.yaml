title: Wong and others, "Towards a Bufferless Optical Internet"
items:
  - name: figure-10
    title: The closed loop with no buffer
    rows:
      - {key: "peb-tcp K=16", source: Figure 10, printed: 30%}
