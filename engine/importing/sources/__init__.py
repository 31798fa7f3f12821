"""A profile for each agency or data service: how to recognise its files, and the conventions that they follow."""

from ..cells import Meaning
from . import era5
from .agencies import BMKG, GHCN, GSOD, LOGGERS, PAGASA, USGS
from .products import is_gauge_heading, product_in, table_product
from .profile import Clues, matches_heading
from .satellites import EARTH_ENGINE, GIOVANNI, GLDAS, IMERG, NASA_POWER, OPEN_METEO, TERRACLIMATE, WFP

# A file may fit several, such as a product and the service that delivered it. The first with an answer decides.
_GRIDDED = (GIOVANNI, NASA_POWER, OPEN_METEO, era5.PROFILE, IMERG, GLDAS, TERRACLIMATE, WFP, EARTH_ENGINE)
PROFILES = (*_GRIDDED, GHCN, GSOD, USGS, PAGASA, BMKG, LOGGERS)


class Provenance:
    """The profiles of a table's possible sources, in order of precedence, and the clues that they fit."""

    def __init__(self, clues: Clues) -> None:
        self.clues = clues
        self.profiles = [profile for profile in PROFILES if profile.recognises(clues)]
        self.trace_codes = {code for profile in self.profiles for code in profile.trace_codes}
        # Whether a sub-daily stamp ends its interval at this source, or None if that is not known.
        self.stamps_end = next((known.stamps_end for known in self.profiles if known.stamps_end is not None), None)

    def meaning_of(self, heading: str) -> Meaning | None:
        """Return the quantity that the table's source means by a heading, or None."""
        return next((meaning for profile in self.profiles if (meaning := profile.meaning_of(heading))), None)

    def is_redundant(self, heading: str) -> bool:
        """Return whether the source gives this column only as another form of one beside it."""
        return any(matches_heading(heading, profile.redundant_headings) for profile in self.profiles)

    def satellite_source(self, heading: str) -> str | None:
        """Return the name of the satellite product or reanalysis that a column comes from, or None.

        A column that someone has added beside a product's or a service's own columns does not count as theirs.
        """
        services = [profile for profile in self.profiles if profile.satellite]
        if own_services := [profile for profile in services if profile.meaning_of(heading)]:
            return own_services[0].name
        if (product := product_in(heading)) or is_gauge_heading(heading):
            return product
        if not any(map(product_in, self.clues.headings)) and (product := table_product(self.clues)):
            return product
        has_own_columns = any(service.meaning_of(other) for service in services for other in self.clues.headings)
        return services[0].name if services and not has_own_columns else None
