"""Implements the Java interface Summaries. It needs samples/target/clients/python on PYTHONPATH."""

import statistics

from summaries import SummariesDispatcher, TooFew


class Statistics:
    def summarize(
        self, *values: float, digits: int = 2, **percentiles: int
    ) -> dict[str, float]:
        if len(values) < 2:
            raise TooFew("Give two values or more", given=len(values))
        cuts = statistics.quantiles(values, n=100, method="inclusive")
        found = {
            "mean": statistics.mean(values),
            **{name: cuts[at - 1] for name, at in percentiles.items()},
        }
        return {name: round(value, digits) for name, value in found.items()}


dispatcher = SummariesDispatcher(Statistics())
wsgi, asgi = dispatcher.wsgi, dispatcher.asgi

if __name__ == "__main__":
    dispatcher.serve_stdio()
