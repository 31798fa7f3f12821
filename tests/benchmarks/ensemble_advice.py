"""Does one more visit at the advised time beat one on a random day of the next year?

    python tests/benchmarks/ensemble_advice.py

Each river's members are run once, with priors that never saw it, and weighed anew for every campaign.
"""

import ensemble_priors
import numpy as np
import rivers
import score_curves

from engine.curves.duration import flows_exceeded
from engine.methods.members import advice, drawing, outlook, selecting, weighing
from engine.methods.members.site import Site
from engine.methods.members.structures import structures_for
from engine.methods.observations import observations_of
from engine.records.records import Climate, Records, SpotFlows
from engine.series import Series, Step

CAMPAIGNS = {"4 visits in 90 days": (4, 90), "6 visits in a year": (6, 365)}
TRIALS, MEMBERS = 8, 1024


class River:
    def __init__(self, name):
        series, self.area_km2 = rivers.river(name), rivers.index().area_km2[name]
        self.flow, rain = series["flow_m3s"], series["rain_mm"]
        self.truth = score_curves.curve_of(self.flow.values)
        self.climate = Climate(
            rain.with_values(np.nan_to_num(rain.values)),
            ~rain.present,
            np.ones(len(rain), bool),
            series["pet_mm"].values,
        )
        priors = ensemble_priors.priors_from(ensemble_priors.all_moments(), [name])
        drawing.learnt = lambda: priors

    def site(self, days, flows):
        spots = SpotFlows(Series.of(Step.SPOT, self.flow.times[days], flows), np.full(len(days), np.nan))
        return Site(self.climate, self.area_km2, observations_of(Records(gaugings=spots), self.climate))

    def result(self, members, days, flows):
        site = self.site(days, flows)
        evidence, corrections = weighing.with_outliers_discounted(site.evidence(*site.at_measurements(members)))
        found = outlook.outlook_of(site, members[:, corrections.resampled(selecting.KEPT_MEMBERS)], evidence.noise)
        curve = flows_exceeded(site.flows_of(found.series), score_curves.SCORED_PCT)
        return np.mean(abs(curve / self.truth - 1)), site, found

    def errors(self, members, visits, span_days, random):
        """Before the extra visit, with the advised one, and with a random one."""
        flow = self.flow.values
        start, days = score_curves.visit(flow, visits, span_days, random)
        flows = flow[days] * random.lognormal(0, 0.1, len(days))
        before, site, found = self.result(members, days, flows)
        year = np.arange(start + span_days, start + span_days + 365) % len(flow)
        safe = year[flow[year] <= np.nanquantile(flow, 0.95)]
        if len(safe) < 30:
            return None
        occasions, error = advice.occasions_of(site, found)[safe], random.lognormal(0, 0.1)
        advised = next(safe[occasions == one] for one, _ in advice.best_occasions(site, found) if one in occasions)
        extra = random.choice(advised), random.choice(safe)
        return before, *(self.result(members, np.r_[days, day], np.r_[flows, flow[day] * error])[0] for day in extra)


if __name__ == "__main__":
    rows = {title: [] for title in CAMPAIGNS}
    for number, name in enumerate(rivers.index().query("snowy == 'no'").index):
        river, random = River(name), np.random.default_rng(number)
        if river.truth[-1] > 0.02 * river.flow.mean():
            bare = river.site([], [])
            members = np.hstack([bare.run(one, drawing.draw(one, MEMBERS)) for one in structures_for(Step.DAY)])
            for title, campaign in CAMPAIGNS.items():
                rows[title] += filter(None, (river.errors(members, *campaign, random) for _ in range(TRIALS)))
    for title, errors in rows.items():
        before, advised, chance = np.array(errors).T
        gain = np.log(chance / advised)
        print(
            f"{title}, {len(errors)} trials: curve error {np.median(before):.1%}, advised {np.median(advised):.1%}, "
            f"random {np.median(chance):.1%}; log ratio {gain.mean():.3f} +- {gain.std() / len(gain) ** 0.5:.3f}"
        )
