"""A demonstration bridge that puts every kind of question to the companion codes."""

from tests.engine.bridges import fixture


def inquisitive(reference="B-1", **keys):
    data = fixture("mill-lane")
    section, given = next(iter(data["sections"].items()))
    at = {"name": "<b>midspan</b>", "section": section, "moment_knm": 250}
    aged = {
        "name": "deck",
        "concrete": given["concrete"],
        "notional_size_mm": 500,
        "humidity_pct": 80,
        "cement": "normal",
    }
    aged |= {"drying_from_days": 7, "loaded_at_days": 28, "age_days": 20_000, "stress_mpa": 5}
    fatigue = {
        "name": "main bars",
        "position_m": 4,
        "bars": given["bars"][0]["name"],
        "years": 80,
        "dynamic_factor": 1.2,
    }
    fatigue["traffic"] = [{"vehicle": "A", "per_year": 20_000}, {"vehicle": "M", "per_year": 90_000}]
    test = {"name": "proof load", "span_m": 8, "construction": "reinforced", "stage": "in_service"}
    test |= {
        "first_deflection_mm": 10,
        "first_residual_mm": 2,
        "second_deflection_mm": 9,
        "second_residual_mm": 1,
    }
    asked = {
        "crack_widths": [at],
        "service_stresses": [at | {"combination": "frequent"}],
        "time_effects": [aged],
    }
    return data | {
        "reference": reference,
        "second_opinions": asked | {"fatigue": [fatigue], "load_tests": [test]} | keys,
    }
