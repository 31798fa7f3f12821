"""The keys of `[plant]` and of its canal, line and demand as one form, which shows those of one part at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast
from PySide6.QtCore import Signal
from engine.core import N_, FlowUnit, Message, Model, _
from engine.study import NEW_PLANT_DEFAULTS, Canal, Demand, Line, Plant
from engine.study.plant import plant_before_head
from engine.views.plant.drawing import PART_TITLES
from ...state.session import Session
from ...widgets.editors import LineEditor
from ...widgets.fields import form_fields, with_label
from ...widgets.form import Form, Values
from ...widgets.input import reveal_and_focus
from ...widgets.primitives import PlainLabel
from ..common.plant_page import changed_values

INNER_TABLES: dict[str, type[Model]] = {"canal": Canal, "line": Line, "demand": Demand}
MAIN_KEYS = "supply gross_head_m penstock_length_m"
# The keys of each part of the drawing: those in view, under "", and then those of any folds, under their titles.
KEYS_BY_PART = {
    "intake": {
        "": "residual_flow_m3s residual_rule residual_share_pct",
        N_("By month, and other users"): "residual_monthly_m3s abstraction_monthly_m3s abstraction_in_flows",
    },
    "canal": {"": "length_m lining slope hillside_deg crossings"},
    "basin": {"": "grain_mm sediment_kg_m3"},
    "forebay": {"": "pond_m3"},
    "penstock": {
        "": "penstock_material penstock_diameter_m fittings_k",
        N_("Surge, temperature and head loss"): "closure_s water_temperature_c head_loss_pct",
    },
    "powerhouse": {
        "": "design_flow_m3s turbine turbine_maker frequency_hz availability_pct",
        N_("Sizing"): "aim design_exceedance_pct",
        N_("Turbine"): "units jets speed_rpm minimum_flow_pct powerhouse_elevation_m",
        N_("Efficiencies"): "derating_pct generator_efficiency drive_efficiency efficiency maker_flow_pct "
        "maker_efficiency_pct",
    },
    "line": {"": "length_km voltage_v conductor power_factor line_loss_pct"},
    "demand": {
        "": "households watts_per_household daytime_kw growth_pct design_year",
        N_("Or the demand in kW"): "constant_kw monthly_kw hourly_kw days_met_pct",
    },
}
FOLDS = [(part, title, keys) for part, titled in KEYS_BY_PART.items() for title, keys in titled.items()]
STARTING_VALUES = {  # said in view while they hold, since their fields are in other parts
    "residual_rule": N_("{residual_share_pct:g}% of the mean flow stays in the stream."),
    "line_loss_pct": N_("The line loses {line_loss_pct:g}%."),
    "fittings_k": N_("Local losses have K = {fittings_k:g}."),
}


def form_values(plant: Plant | None, new_plant: Values = NEW_PLANT_DEFAULTS) -> Values:
    """Return the form's values for this plant, or else for the keys that were typed before any head."""
    if not plant:
        return form_values(plant_before_head(new_plant)) | {"gross_head_m": None}
    return dict(plant) | {key: value for name in INNER_TABLES for key, value in getattr(plant, name) or ()}


def plant_keys(values: Values, previous: Plant | None) -> Values:
    """Return the keys of `[plant]` for the form's values, with the previous plant's money."""
    keys = changed_values(Plant, values | {"money": previous and previous.money})
    if previous and previous.fixed_keys:  # A size that the user has typed over stays when the design is freed.
        keys["fixed_keys"] = [key for key in previous.fixed_keys if values[key] == form_values(previous).get(key)]
    for name, model in INNER_TABLES.items():
        has_length = all(values[key] is not None for key, info in model.model_fields.items() if info.is_required())
        if has_length and (table := changed_values(model, values)):
            keys[name] = table
    return keys


def _has_more_than_defaults(keys: Values) -> bool:
    return any(NEW_PLANT_DEFAULTS.get(key) != value for key, value in keys.items())


class SchemeForm(Form):
    part_shown = Signal(str)

    def __init__(self, session: Session, flow_unit: FlowUnit, store: Callable[[Plant | None], None]) -> None:
        models: list[type[Model]] = [Plant, *INNER_TABLES.values()]
        by_key = {field.key: field for model in models for field in form_fields(model)}
        folds = {_(title or PART_TITLES[part]): keys for part, title, keys in FOLDS}
        fields = [
            replace(with_label(by_key[key], advanced=False), fold=fold, per_row=6)
            for fold, keys in ({"": MAIN_KEYS} | folds).items()
            for key in keys.split()
        ]
        values = form_values(session.study.plant, session.new_plant)
        super().__init__(fields, values, self._store_plant, flow_unit=flow_unit, with_help=False)
        self._session, self._store, self.part, self.assumed = session, store, "", PlainLabel(role="quiet")
        self.add_below("penstock_length_m", self.assumed)
        for part, title, _keys in FOLDS:
            fold = self.folds[_(title or PART_TITLES[part])]
            fold.opened.connect(partial(self.show_part, part))
            if not title:  # A part's first fields are a fold that the drawing opens.
                fold.link.hide()

    def show_part(self, part: str) -> None:
        if part == self.part:
            return
        self.part = part
        for name, title, _keys in FOLDS:  # A hidden fold is closed, so that opening it shows its part.
            fold = self.folds[_(title or PART_TITLES[name])]
            fold.set_expanded(name == part and (not title or fold.is_expanded))
            fold.setVisible(name == part)
        self.part_shown.emit(part)

    def _store_plant(self, values: Values) -> None:
        previous = self._session.study.plant
        typed_keys = [key for key in ("residual_flow_m3s", "residual_monthly_m3s") if values[key] is not None]
        if typed_keys and values["residual_rule"] and form_values(previous).get(typed_keys[0]) is None:
            for key in ("residual_rule", "residual_share_pct"):  # a newly typed environmental flow replaces the rule
                values[key] = self.editors[key].field.default
                self.editors[key].set_value(values[key])
        keys = plant_keys(values, previous)
        had_head = previous and (self._before_gesture or self._committed)["gross_head_m"] is not None
        if "gross_head_m" in keys or (had_head and _has_more_than_defaults(keys)):
            self._store(Plant.model_validate(keys))
        else:  # The map may yet give the head for what is typed here.
            plant_before_head(keys)  # which raises for any that is invalid
            self._session.set_new_plant(keys)
            self._store(None)

    def problem(self) -> str:
        lacks_head = not self._session.study.plant and _has_more_than_defaults(self._session.new_plant)
        return super().problem() or (
            _("Type the gross head, or place the powerhouse on the map.") if lacks_head else ""
        )

    def reveal(self) -> None:
        super().reveal() if self._messages else reveal_and_focus(self.editors["gross_head_m"])

    def show_what_applies(self) -> None:
        """Hide the fields that another overrules, and say which starting values and environmental flow hold."""
        filled = {key for key, editor in self.editors.items() if editor.is_filled}
        unused = {"line_loss_pct"} if "length_km" in filled else {"voltage_v", "conductor", "power_factor"}
        is_in_households = self.editors["households"].isAncestorOf(self.window().focusWidget() or self)
        if self._committed["supply"] == "grid" and "households" not in filled and not is_in_households:
            unused |= {"households", "watts_per_household", "daytime_kw"}
        self.hide_unused(unused | (set() if "length_m" in filled else set(Canal.model_fields) - {"length_m"}))
        held = [key for key in STARTING_VALUES if key not in unused and self._committed[key] == NEW_PLANT_DEFAULTS[key]]
        self.assumed.set_text(" ".join(str(Message(STARTING_VALUES[key], **self._committed)) for key in held))
        flow_editor = cast(LineEditor, self.editors["residual_flow_m3s"])
        is_set_below = filled & {"residual_rule", "residual_monthly_m3s"}
        flow_editor.box.setPlaceholderText(_("set below") if is_set_below else _(flow_editor.field.label.blank))
