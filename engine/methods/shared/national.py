"""What the national methods share: their warning, and the long-term rain."""

from ...core import Array, InputError, Message, Severity, Weakness
from ...records.records import Records

_MEANS_ONLY_TEXT = Message(
    "A national method gives mean flows, with no range. Means hide the driest days, and so can overstate the firm "
    "power and the energy. Check the plant with the recommended method."
)
MEANS_ONLY = Weakness("national_method_gives_means", Severity.CAUTION, _MEANS_ONLY_TEXT)


def catchment_normals_mm(records: Records) -> Array:
    """Return the likeliest long-term rain of each month over the catchment in mm, or raise `InputError`."""
    rainfall = records.rainfall
    if rainfall.monthly_mm is None or not rainfall.has_seasons:
        text = Message("This method needs each month's rain. Give a year's record, twelve means or the position.")
        raise InputError(text, "rain")
    atlas_factor = records.atlas.rain_factor**rainfall.atlas_share if records.atlas else 1.0
    return rainfall.monthly_mm * float((rainfall.catchment_factor or 1) * atlas_factor)
