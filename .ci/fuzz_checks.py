"""A check that Schemathesis lacks. Python's JSON reader takes NaN and Infinity, which other languages refuse."""

import json

import schemathesis


@schemathesis.check
def finite_numbers(context, response, case):
    def refuse(constant):
        raise AssertionError(f"The answer holds {constant}.")

    if response.content and "json" in response.headers.get("content-type", [""])[0]:
        json.loads(response.content, parse_constant=refuse)
