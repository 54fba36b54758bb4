# @package _global_
instance:
  name: stacks
crane:
  speed_m_min: 100
split_after: 13
