long_stays:
  _target_: my_methods.LongStays
  minutes: 15
