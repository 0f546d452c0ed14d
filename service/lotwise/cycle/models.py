"""/models: what each model is for, and what it takes."""

from typing import Literal, get_args, get_origin

from lotwise_schemas.items import PARAMETERS
from lotwise_schemas.numbers import numbers_of

from ..wire import Json
from .examples import examples_of

ABOUT = {
    "general": {
        "title": "General",
        "description": "Any mix of spoilage, changing demand, shortages, credit and inflation. Use it for real items.",
    },
    "weibull_demand": {
        "title": "Weibull demand",
        "description": "Demand that rises or falls as a power of the time since delivery. Nothing spoils, and every "
        "customer waits out a shortage.",
        "source": "Tripathi and Pandey, Uncertain Supply Chain Management, 2015",
    },
    "weibull_salvage": {
        "title": "Weibull decay with salvage",
        "description": "Steady demand for goods that start to spoil after a delay, and keep part of their value when "
        "they do. No shortages.",
        "source": "A paper on three-parameter Weibull decay with salvage; our copy lacks its title and authors",
    },
    "linear_demand_inflation": {
        "title": "Linear demand and inflation",
        "description": "Demand and holding cost that change linearly, with Weibull decay, backorders and inflation.",
        "source": "“An Inventory Model For Weibull Deteriorating…”, IJMSI; our copy lacks the authors",
    },
    "quadratic_demand": {
        "title": "Quadratic demand",
        "description": "Demand that accelerates after each delivery, with Weibull decay. No shortages.",
        "source": "Tripathy and Mishra, 2010",
    },
    "stock_dependent_demand": {
        "title": "Stock-dependent demand",
        "description": "Goods that sell faster from a full shelf and spoil at a constant rate, with customers who may "
        "not wait out a shortage.",
        "source": "Uthayakumar and Parvathi",
    },
}


def parameters_of(model: str) -> list[Json]:
    schema = PARAMETERS[model]
    listed = []
    for name, number in numbers_of(schema).items():
        field = schema.model_fields[name]
        listed.append(
            {
                "name": name,
                "description": number.description,
                "unit": number.unit or "none",
                "symbol": schema.symbols.get(name, number.symbol),
                "required": field.is_required(),
                "minimum": number.low,
                "maximum": number.high,
                **({"default": field.default} if isinstance(field.default, float) else {}),
            }
        )
    for name, field in schema.model_fields.items():
        if get_origin(field.annotation) is Literal:
            about = {"description": field.description, "unit": "none", "symbol": "E", "required": False}
            listed.append({"name": name, **about, "choices": list(get_args(field.annotation))})
    return listed


def list_models() -> Json:
    return {
        "models": [
            {"name": name, **ABOUT[name], "parameters": parameters_of(name), "examples": examples_of(name)}
            for name in PARAMETERS
        ]
    }
