"""Pieces of request and result, with their rules, that several calculations share."""
