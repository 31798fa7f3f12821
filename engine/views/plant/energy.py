"""The energy: in a mean and a dry year, by month and by year, and how it meets the demand."""

import numpy as np
from ...core import FLOW, Axis, Chart, Column, FlowUnit, Style, Table, Trace, _, in_unit, month_axis
from ...curves.duration import EXCEEDANCE_PCT, year_name
from ...plant.result import PlantResult
from ..figures import Figure, figures_table, monthly_table
from ..text import number_text
from .overview import dumped_sentence


def energy_table(plant: PlantResult, unit: FlowUnit) -> Table:
    """Return the table of the energy in mean and dry years, the firm power, and the time run and stopped."""
    energy, outage, first_month = plant.energy, plant.energy.longest_outage, plant.supply.hydrology.first_month
    figures: list[Figure] = [
        (_("Annual energy, mean year"), energy.mean_mwh, "MWh", energy.band_mwh),
        *((_("Dry year, P{share}").format(share=pct), mwh, "MWh") for pct, mwh in energy.dry_year_mwh.items()),
    ]
    for pct, year in energy.dependable_years.items():
        name = _("{share}% dependable year, {year}").format(share=pct, year=year_name(year, first_month))
        figures.append((name, energy.by_year_mwh[year], "MWh"))
    figures += [
        (_("Firm power, 95% of the time"), energy.firm_kw, "kW"),
        (_("Operating hours a year"), round(energy.hours_run, -1), "h"),
        (_("Days stopped by low flow, a year"), round(energy.days_stopped), _("days")),
    ]
    if outage:
        figures.append((_("Longest stop, from {date}").format(date=outage.first_day), outage.days, _("days")))
    caption = _(
        "P90 is the energy that nine years in ten should reach, given the uncertainty of the mean and the "
        "variation between years."
    )
    if not energy.dry_year_mwh:
        caption = _("A dry year cannot be calculated without three whole years of dated flows.")
    elif plant.supply.hydrology.dated_step is None:
        caption += " " + _("That variation comes from synthetic years.")
    else:
        caption += " " + _("A dependable year is a real one, and the 90% one needs nine years of flows.")
    if plant.scheme.availability < 1:
        caption += " " + availability_sentence(plant)
    return figures_table(_("Energy and firm power"), figures, unit, f"{dumped_sentence(plant)} {caption}".strip())


def availability_sentence(plant: PlantResult) -> str:
    """Return the sentence that explains how availability lowers each day's power below the rated power."""
    text = _(
        "The energy and each day's power allow for outages: at {share:g}% availability, a day at the rated "
        "{rated} kW counts as {mean} kW."
    )
    scheme = plant.scheme
    rated, mean = number_text(scheme.rated_kw), number_text(scheme.rated_kw * scheme.availability)
    return text.format(share=scheme.settings.availability_pct, rated=rated, mean=mean)


def power_duration_chart(plant: PlantResult, unit: FlowUnit) -> Chart:
    """Return the chart of the power, in kW, against the share of the time that it is exceeded."""
    traces = [Trace(_("Power"), EXCEEDANCE_PCT, plant.energy.power_curve_kw)]
    if plant.balance:
        traces.append(Trace(_("Peak demand"), np.array([0.0, 100]), np.full(2, plant.balance.peak_kw), Style.DASHED))
    x = Axis(_("Time that the power is exceeded"), "%", limits=(0, 100))
    y = Axis(_("Power"), "kW", limits=(0, 1.1 * max(plant.scheme.rated_kw, *(trace.y.max() for trace in traces))))
    return Chart(_("Power duration curve"), x, y, tuple(traces), _("Outages for repairs are not shown."))


def monthly_energy_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the bar chart of each calendar month's mean energy, in MWh, or None without seasons."""
    if (by_month := plant.energy.by_month_mwh) is None:
        return None
    trace = Trace(_("Energy"), np.arange(12.0), by_month, Style.BARS)
    caption = _("From synthetic years.") if plant.supply.hydrology.is_synthetic else ""
    return Chart(_("Mean energy by month"), month_axis(), Axis(_("Energy"), "MWh"), (trace,), caption)


def monthly_energy_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of each calendar month's mean flow and energy, or None without seasons."""
    if not (chart := monthly_energy_chart(plant, unit)):
        return None
    flows_m3s = plant.supply.stream.by_month(plant.supply.stream.flow_m3s)
    columns = {Column(_("Mean flow"), FLOW): flows_m3s, Column(_("Energy"), "MWh"): chart.traces[0].y}
    return in_unit(monthly_table(chart.title, columns, chart.caption), unit)


def yearly_energy_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the bar chart of each water year's energy, in MWh, or None without whole years of dated flows."""
    if not (by_year := plant.energy.by_year_mwh):
        return None
    trace = Trace(_("Energy"), np.arange(float(len(by_year))), np.array(list(by_year.values())), Style.BARS)
    x = Axis(_("Water year"), categories=tuple(year_name(year, plant.supply.hydrology.first_month) for year in by_year))
    caption = _("The energy that the plant would have generated in each past year.")
    return Chart(_("Energy by year"), x, Axis(_("Energy"), "MWh"), (trace,), caption)


def yearly_energy_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of each water year's energy, in MWh, or None without whole years of dated flows."""
    first_month = plant.supply.hydrology.first_month
    rows = tuple((year_name(year, first_month), mwh) for year, mwh in plant.energy.by_year_mwh.items())
    return Table(_("Energy by year"), (Column(_("Water year")), Column(_("Energy"), "MWh")), rows) if rows else None


def demand_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    if not (balance := plant.balance) or not (firm := plant.firm_supply):
        return None
    pond_days = firm.days_short_with_that_pond
    figures: list[Figure] = [
        (_("Peak demand"), balance.peak_kw, "kW"),
        (_("Annual demand"), balance.demand_mwh, "MWh"),
        (_("Supplied by the plant"), balance.used_mwh, "MWh"),
        (_("Share of the demand met"), 100 * balance.share_met, "%"),
        (_("Days with demand met"), 100 * balance.days_met_share, "%"),
        (_("Days of shortfall a year"), round(balance.days_short), _("days")),
        (_("Surplus"), balance.surplus_mwh, "MWh"),
        (_("Peak that can be carried all year"), firm.peak_kw, "kW"),
        (_("Households that can be served all year"), firm.households, ""),
        (_("Daily pond that would help most"), firm.pond_needed_m3, "m³"),
        (_("Days of shortfall with that pond"), None if pond_days is None else round(pond_days), _("days")),
    ]
    caption = _("The energies allow for outages; the counts of days do not.")
    caption += " " + _("All year means on 99% of the days, with a plant of the same type, sized for that peak.")
    if plant.basis.load and plant.basis.load.growth_shares:
        caption += " " + _("The demand is that of the design year.")
    return figures_table(_("Meeting the demand"), figures, unit, caption)


def demand_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the chart of each month's generation, demand and supply, in MWh, or None without demand or seasons."""
    balance, generated, months = plant.balance, plant.energy.by_month_mwh, np.arange(12.0)
    if not balance or generated is None or balance.demand_by_month_mwh is None or balance.used_by_month_mwh is None:
        return None
    demand = Trace(_("Demand"), months, balance.demand_by_month_mwh, Style.DASHED)
    supplied = Trace(_("Supplied"), months, balance.used_by_month_mwh, Style.POINTS)
    traces = Trace(_("Generated"), months, generated), demand, supplied
    return Chart(_("Supply and demand"), month_axis(), Axis(_("Energy"), "MWh"), traces)


def monthly_demand_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of each month's energies and days of shortfall, or None without demand or seasons."""
    chart = demand_chart(plant, unit)
    if not chart or not plant.balance or (days_short := plant.balance.days_short_by_month) is None:
        return None
    columns = {Column(trace.name, "MWh"): trace.y for trace in chart.traces}
    columns[Column(_("Days of shortfall"), digits=2)] = days_short.round(1)
    return monthly_table(_("Demand by month"), columns)
