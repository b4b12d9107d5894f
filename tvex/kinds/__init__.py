"""Kinds of answer, one module each behind the protocol in `base`."""
