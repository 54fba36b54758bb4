# @package _global_
policy: fcfs
