import pytest

import engine.rating
from engine.loading import default_loading

_RATINGS = {}


@pytest.fixture(autouse=True)
def shared_ratings(monkeypatch):
    """The engine rates each input once in a process. Later calls get the same result and reports of progress."""
    rate = engine.rating.rate

    def once(bridge, loading=None, *, confirmed=False, progress=None, detail=True):
        key = bridge.model_dump_json(), (loading or default_loading()).model_dump_json(), confirmed, detail
        steps, result = _RATINGS.get(key, ([], None))
        report = progress or (lambda fraction, text: None)
        for step in steps:
            report(*step)
        if result is None:

            def noted(*step):
                steps.append(step)
                report(*step)

            result = rate(bridge, loading, confirmed=confirmed, progress=noted, detail=detail)
            _RATINGS[key] = steps, result
        return result

    monkeypatch.setattr(engine.rating, "rate", once)
