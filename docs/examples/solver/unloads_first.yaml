name: unloads_first
_target_: my_methods.UnloadsFirst
from_the_head: true
