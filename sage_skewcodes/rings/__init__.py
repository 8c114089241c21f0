"""Rings as integer arrays, their structure, their twists, their weights, and spans of words over them."""
