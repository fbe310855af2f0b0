"""Improving a cycle: first its peak, then how fairly and tidily it shares the days.

`stages` gives the order. `lengths` and `quotas` count, `covering` moves single meetups, and
`clashes` proves.
"""
