# @package _global_
# Every plan that no other beats on both makespan and tenant time.
study: pareto
time_limit: 60
