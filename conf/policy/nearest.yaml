# @package _global_
policy: nearest
