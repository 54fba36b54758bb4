# @package _global_
policy: live
