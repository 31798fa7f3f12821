"""When one more visit would tell most about the flows that size a plant."""

import numpy as np

from ...arrays import Array, Indices
from ...exhibits import Column, Table
from ...i18n import _, month_name
from ...series import Step
from .outlook import Outlook
from .site import Site

DESIGN_PCT = np.array([30, 50, 70, 90, 95])
FLOOD_SHARE = 0.95  # nobody can wade above this
SHOWN = 4


def gains_of(site: Site, outlook: Outlook) -> Array:
    """For each usable step, the share of the doubt on the design flows that a gauging on such a day would remove.

    It is the squared correlation, across the members, between that day's flow with its errors and each design flow.
    """
    days = outlook.members - outlook.members.mean(axis=1, keepdims=True)
    design = outlook.member_curves[:, DESIGN_PCT - 1] - outlook.member_curves[:, DESIGN_PCT - 1].mean(axis=0)
    covariance = days @ design / len(design)
    removed = np.sum(covariance**2, axis=1) / (days.var(axis=1) + outlook.variance)
    gains: Array = removed / outlook.likely_curves[:, DESIGN_PCT - 1].var(axis=0).sum()
    return gains


def occasions_of(site: Site, outlook: Outlook) -> Indices:
    """For each usable step: twice its month from 0, and 1 more if its flow is high for that month; -1 in a flood."""
    months = site.climate.rain.months[site.climate.usable] - 1
    usual = np.array([np.median(outlook.series[months == month]) if month in months else 0 for month in range(12)])
    return np.where(
        outlook.series > np.quantile(outlook.series, FLOOD_SHARE), -1, 2 * months + (outlook.series > usual[months])
    )


def best_occasions(site: Site, outlook: Outlook) -> list[tuple[int, float]]:
    """Each kind of occasion with its mean gain, the best first."""
    gains, occasions = gains_of(site, outlook), occasions_of(site, outlook)
    means = {one: float(gains[occasions == one].mean()) for one in np.unique(occasions[occasions >= 0]).tolist()}
    return sorted(means.items(), key=lambda item: -item[1])


def advice_table(site: Site, outlook: Outlook) -> Table | None:
    if site.climate.rain.step is not Step.DAY:
        return None
    conditions = _("after a dry spell, when the stream is low for the month"), _("after rain, but not in a flood")
    best = best_occasions(site, outlook)[:SHOWN]
    rows = tuple((rank, month_name(one // 2 + 1), conditions[one % 2]) for rank, (one, _gain) in enumerate(best, 1))
    caption = _("One more gauging at these times would do most to narrow the flows that size the plant.")
    return Table(_("When to measure next"), (Column(_("Choice")), Column(_("Month")), Column(_("When"))), rows, caption)
