"""What the browser may ask. `assets/web/live/messages.js` describes each part, and the reply."""

from typing import Any

from pydantic import BaseModel, Field, NonNegativeInt, PositiveInt


class Table(BaseModel):
    kind: int = 0
    column: int = 0
    descending: bool = False
    page: int = 0


class Ahead(BaseModel):
    after: int | None = Field(None, ge=0)
    speed: float = Field(gt=0, le=10_000)
    rate: float = Field(60, ge=1, le=60)
    seconds: float = Field(0.5, gt=0, le=3)


class MainChart(BaseModel):
    """How the main stage shows the chart that is to be downloaded. `base` is a pin's key."""

    log: bool | None = None
    against: str = Field(default="", max_length=200)
    zoom: tuple[NonNegativeInt, PositiveInt] | None = None
    base: int | None = None


class Request(BaseModel):
    """What to do, what is on screen, and what the browser holds from earlier replies."""

    id: str = Field(max_length=50)
    actions: list[dict[str, Any]] = Field([], max_length=100)
    at: int | None = Field(None, ge=0)
    steps: int = Field(0, ge=0)
    """For scripts, which have no buffer: go on by up to this many periods."""
    same_view: bool = False
    ahead: Ahead | None = None

    map: str | None = Field("", max_length=200)
    table: Table | None = None
    compare: bool = False
    split: int | None = None
    follow: int | None = None
    pooled: dict[str, Any] | None = None

    has_model: bool = False
    model_key: int = 0
    settings_key: int = 0
    history_key: int = 0
    rows: int = Field(0, ge=0)
    names_key: str = ""
    pins_key: str = ""
    pin_rows: dict[int, int] = Field({}, max_length=10)
