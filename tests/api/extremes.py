"""Requests that fit the schema but no real machine, made by pushing an example's fields about."""

import copy
import math

from clutchcalc.api.schemas import SCHEMAS


class Extremes:
    def __init__(self, spec, random):
        self.schemas = spec["components"]["schemas"]
        self.random = random

    def at_each_bound(self, operation):
        """The example with one number, given or optional, at its least or its most."""
        for index in range(len(self._places(self._start(operation), operation))):
            for bound in ("minimum", "maximum"):
                request = self._start(operation)
                parent, key, schema, _ = self._places(request, operation)[index]
                if bound in schema:
                    parent[key] = schema[bound]
                    yield request

    def scrambled(self, operation):
        """The example with a few fields changed at once: other numbers, other choices, lists cut or repeated."""
        request = self._start(operation)
        for _ in range(self.random.randint(2, 6)):
            parent, key, schema, alternatives = self.random.choice(self._places(request, operation))
            current = parent[key] if isinstance(parent, list) else parent.get(key)
            if key in alternatives:
                for name in alternatives:
                    parent.pop(name, None)
            parent[key] = self._extreme(schema, current)
        return request

    def _start(self, operation):
        return copy.deepcopy(dict(operation.example))

    def _resolve(self, schema):
        return self.schemas[schema["$ref"].removeprefix(SCHEMAS)] if "$ref" in schema else schema

    def _places(self, request, operation):
        return list(self._within(request, self.schemas[operation.request_model.__name__]))

    def _within(self, value, schema):
        if isinstance(value, dict):
            for key, field in schema["properties"].items():
                yield value, key, self._resolve(field), schema.get("x-exactly-one-of", ())
                yield from self._within(value.get(key), self._resolve(field))
        elif isinstance(value, list) and value:
            for index in sorted({0, len(value) - 1}):
                yield value, index, self._resolve(schema["items"]), ()
                yield from self._within(value[index], self._resolve(schema["items"]))

    def _extreme(self, schema, current):
        if "enum" in schema:
            return self.random.choice(schema["enum"])
        if schema["type"] in ("number", "integer"):
            low, high = schema.get("minimum", -1e308), schema.get("maximum", 1e308)
            usual = self._typical(schema) if current is None else current
            scaled = usual * 10 ** self.random.uniform(-3, 3)
            value = self.random.choice([low, high, math.nextafter(low, high), 0, 1e-300, scaled, scaled, usual])
            value = min(max(value, low), high)
            return int(value) if schema["type"] == "integer" else value
        if schema["type"] == "array" and current:
            choices = [current[::-1], current[: schema.get("minItems", 0)], current[:1] * len(current), current * 2]
            return copy.deepcopy(self.random.choice(choices)[: schema.get("maxItems")])
        if schema["type"] == "boolean":
            return self.random.random() < 0.5
        return self._typical(schema) if current is None else current

    def _typical(self, schema):
        schema = self._resolve(schema)
        if given := schema.get("examples") or schema.get("enum"):
            return copy.deepcopy(self.random.choice(given))
        if schema["type"] == "object":
            choice = [self.random.choice(names)] if (names := schema.get("x-exactly-one-of")) else []
            return {name: self._typical(schema["properties"][name]) for name in schema.get("required", []) + choice}
        if schema["type"] == "array":
            return [self._typical(schema["items"]) for _ in range(max(schema.get("minItems", 0), 1))]
        return {"string": "text", "boolean": True}.get(schema["type"], 1)
