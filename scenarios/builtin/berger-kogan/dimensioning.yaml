# Tables II and III: how fast a link must be. Try it with dimension --vary rate --until 'web.below <= 1%'.
level: flow
params:
  users: [50, 100, 200, 500, 1000, 5000]
  # The objective over the 100 kb/s that a source would send if it were never held back.
  ratio: 1
links:
  # The paper's rule for the mean criterion, (31).
  link: {rate: "${100 * users * ratio / (1 + ratio)} kb/s"}
sources:
  web:
    kind: onoff
    count: ${users}
    idle: {dist: exponential, mean: 1 s}
    size: {dist: exponential, mean: 100 kb}
    objective: ${100 * ratio} kb/s
