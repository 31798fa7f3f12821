"""The `[method]` and `[curve]` tables."""

from typing import Annotated, Any, Literal
from pydantic import Field, InstanceOf, StrictBool, StrictFloat, StrictInt, model_validator
from ..core import N_, Model, study_key
from .published_regions import PUBLISHED, published_region
from .region import Region

PartArea = Annotated[StrictFloat | None, Field(ge=0)]


class MipOptions(Model):
    mip_region: Annotated[StrictInt | None, Field(ge=1, le=7)] = study_key(
        N_("MIP region"),
        blank=N_("none"),
        choices={
            1: N_("1 Mountains"), 2: N_("2 Hills north of the Mahabharat"), 3: "3 Pokhara, Kathmandu, Sun Koshi",
            4: N_("4 Lower Tamur"), 5: "5 Mahabharat", 6: "6 Kankai Mai", 7: "7 Churia",
        },
    )  # fmt: skip


class WecsOptions(Model):
    area_below_5000_km2: PartArea = study_key(N_("Area below 5,000 m"), "km²", blank=N_("from the map, or else all"))
    area_below_3000_km2: PartArea = study_key(N_("Area below 3,000 m"), "km²", blank=N_("only for floods"))
    monsoon_rain_mm: Annotated[StrictFloat | None, Field(ge=50, le=10_000)] = study_key(
        N_("Rain from June to September"), "mm", blank=N_("from the rain or the atlas")
    )


class NationalOptions(MipOptions, WecsOptions):
    """The options that describe the site, and so may stand with any method."""


class MethodChoice(Model):
    """The `[method]` table. Its parameters and options are checked later, against those that the method declares."""

    name: str | None = None  # None: the best that the data allow
    region: str | None = None  # the key of a published region, or the file of one's own
    own_region: Annotated[InstanceOf[Region] | None, Field(exclude=True, repr=False)] = None  # read from it: not a key
    compare: StrictBool = False  # also run every other method that the data allow
    beside: Literal["mip", "wecs", "mock"] | None = None  # a national method to print beside it, month by month
    parameters: dict[str, StrictFloat] = Field(default_factory=dict)  # one that is given is fixed
    options: dict[str, Any] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _region_names_its_method(cls, keys: Any) -> Any:
        """Return the table's keys, with the region's method as `name` if a region is given and no method is named."""
        if isinstance(keys, dict) and keys.get("name") is None:
            region = _region_of(keys.get("region"), keys.get("own_region"))
            return keys | {"name": region.method} if isinstance(region, Region) else keys
        return keys

    def switched_to(self, name: str | None) -> "MethodChoice":
        """Return the choice of this method with its defaults. What is compared, and the national options, are kept."""
        options = {key: value for key, value in self.options.items() if key in NationalOptions.model_fields}
        return MethodChoice(name=name, compare=self.compare, beside=self.beside, options=options)

    @property
    def chosen_region(self) -> Region | None:
        """The published region or the user's own that the study names, or None."""
        return _region_of(self.region, self.own_region)


def _region_of(key: str | None, own: Region | None) -> Region | None:
    return published_region(key) if key in PUBLISHED else own


class CurveSettings(Model):
    water_year_start: Annotated[StrictInt | None, Field(ge=1, le=12)] = study_key(
        N_("First month of the water year"), help=N_("From 1 to 12."), blank=N_("after the driest month")
    )
