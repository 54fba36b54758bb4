# @package _global_
policy: plan
