"""A strict LTI platform on loopback, with a profile for each LMS.

It imports nothing from Heatgrade, so that the two cannot share a misreading of the protocol.
"""
