"""Writes to people and organisations.

Each takes the site's lock first. They are rare, and the rules about last admins span organisations.
"""
