"""The kinds of limiter, one module each. `protocol` says what a kind supplies, and `choice` lists them in a request."""
