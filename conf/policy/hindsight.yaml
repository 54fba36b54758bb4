# @package _global_
policy: hindsight
