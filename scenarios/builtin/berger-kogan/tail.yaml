# Table I, Figures 3 and 4: the chance of more than k transfers, exactly and by four approximations.
level: flow
params:
  users: 25
  load: 2.5
  k: 21
links:
  link: {rate: "${100 * users / load} kb/s"}
sources:
  web:
    kind: onoff
    count: ${users}
    idle: {dist: exponential, mean: 1 s}
    size: {dist: exponential, mean: 100 kb}
    # k transfers each get this rate, and k + 1 do not.
    objective: ${100 * users / load / (k + 0.5)} kb/s
