"""The Rain step's tabs other than its files of rain: typed rain, potential evaporation and air temperature."""

from collections.abc import Callable
from functools import partial
from PySide6.QtWidgets import QWidget
from engine.core import N_, Model, _
from engine.records.evaporation import has_evaporation
from engine.study import Evaporation, HighestTemperature, LowestTemperature, RainGauge, Site, Temperature
from ...state.session import Session
from ...widgets.containers import OptionStack, RadioStack
from ...widgets.fields import Field, form_fields, setting_keys, with_label
from ...widgets.form import FORM_WIDTH, Commit, Form, Values
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, row, scroll_area
from ..common.file_import.panel import ImportPanel

PASTE_ADVICE = N_("Twelve values copied from Excel can be pasted into the first box.")
MONTHS, FILE, FORMULA = range(3)


def climate_form(fields: list[Field], values: Model | None, commit: Commit, max_width: int = FORM_WIDTH) -> Form:
    form = Form(fields, values, commit, label_width=190)
    form.setMaximumWidth(max_width)
    return form


class NormalsTab(QWidget):
    """The form for the first gauge that has monthly normals. Any others in the study are kept."""

    def __init__(self, gauges: tuple[RainGauge, ...], commit: Callable[[], None]) -> None:
        super().__init__()
        self.gauges, self._commit = gauges, commit
        self._first, *self._others = gauges or [RainGauge()]
        self.form = climate_form(form_fields(RainGauge, "monthly_mm"), self._first, self._commit_first_gauge)
        advice = [_(PASTE_ADVICE)]
        if self._others:
            advice.append(_("The study file gives the means of other gauges too, and they count as well."))
        self.setLayout(column(self.form, PlainLabel(" ".join(advice), "quiet"), None, spacing=4))

    def _commit_first_gauge(self, values: Values) -> None:
        first = self._first.changed(**values)
        self.gauges = (first, *self._others) if first.monthly_mm else tuple(self._others)
        self._commit()


class AnnualRainTab(QWidget):
    def __init__(self, site: Site, commit: Commit) -> None:
        super().__init__()
        [field] = form_fields(Site, "mean_rain_mm")
        self.form = climate_form([with_label(field, advanced=False, help="")], site, commit, FORM_WIDTH // 2)
        advice = _(
            "Take it from a rainfall map or an earlier report. With a position, the climate atlas supplies the seasons."
        )
        self.setLayout(column(self.form, PlainLabel(advice, "quiet"), None))


class EvaporationTab(QWidget):
    """A tab on which each option remembers its input, and the study holds that of the selected one."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        study = session.study
        pet = study.pet or Evaporation()
        option = MONTHS
        if pet.data:
            option = FILE
        elif not pet.monthly_mm_per_day and (pet.formula or study.temperature):
            option = FORMULA
        if study.pet is None:
            option = session.page_memory.get("evaporation_option", option)
        self._by_option: dict[int, Evaporation | None] = session.page_memory.setdefault("evaporation", {})
        self._by_option[option] = study.pet
        self.months = self._build_form(MONTHS, "monthly_mm_per_day", "coefficient")
        formula = self._build_form(FORMULA, "formula")
        source, commit = self._by_option.get(FILE), partial(self._commit, FILE)
        invitation = _("Drop a file of evaporation here.")
        self.panel = ImportPanel(session.runner, Evaporation, source, commit, invitation, "coefficient")
        self.from_rain_button = button(_("It is in the rain file"), lambda: self.panel.load_files(self._rain_files()))
        self.panel.button_row.insertWidget(self.panel.button_row.count() - 1, self.from_rain_button)
        self.latitude = climate_form(form_fields(Site, "latitude"), study.site, session.edit_site)
        self._formula_status, self.seasons = PlainLabel(), WidgetSlot()
        pages = {
            _("Twelve monthly means"): scroll_area(self.months, PlainLabel(_(PASTE_ADVICE), "quiet"), spacing=0),
            _("A file"): self.panel,
            _("From temperature"): scroll_area(formula, self.latitude, self._formula_status),
        }
        self.options = OptionStack(pages, self._apply_option)
        buttons = row(*self.options.buttons, None, spacing=20)
        self.setLayout(column(buttons, (self.options, 4), (self.seasons, 5), spacing=12))
        self._show_option(option)
        session.changed.connect(self._refresh)

    def _build_form(self, option: int, *keys: str) -> Form:
        return climate_form(form_fields(Evaporation, *keys), self._by_option.get(option), partial(self._commit, option))

    def _rain_files(self) -> tuple[str, ...]:
        return next((gauge.files for gauge in self._session.study.rain if gauge.files), ())

    def _show_option(self, option: int) -> None:
        self._session.page_memory["evaporation_option"] = option
        self.options.select(option)
        self.seasons.setHidden(option == FILE)

    def _apply_option(self, option: int) -> None:
        self._show_option(option)
        self._session.edit(pet=self._by_option.get(option))
        self._refresh()

    def _commit(self, option: int, keys: Values) -> None:
        pet = Evaporation(**keys)
        self._by_option[option] = pet if pet.data or pet.monthly_mm_per_day or pet.formula else None
        self._session.edit(pet=self._by_option.get(self.options.currentIndex()))

    def _refresh(self) -> None:
        self.from_rain_button.setEnabled(bool(self._rain_files()))
        ready = _("Potential evaporation is calculated from the temperatures.")
        missing = _("Give the latitude here, and the temperatures under the Temperature tab.")
        self._formula_status.setText(ready if has_evaporation(self._session.study) else missing)

    def showEvent(self, event: object) -> None:
        self._refresh()
        if not self.latitude.problem():
            self.latitude.set_values(self._session.study.site)


class TemperatureTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        temperature = session.study.temperature
        self.form = climate_form(form_fields(Temperature, *setting_keys(Temperature)), temperature, self._commit)
        advice = _("For snow, or to calculate evaporation. Give what you have: minima and maxima are best.")
        invitation = _("Drop a file of mean temperatures here.")
        parts: dict[str, QWidget] = {
            _("Typed"): scroll_area(PlainLabel(advice, "quiet"), self.form),
            _("File of means"): ImportPanel(session.runner, Temperature, temperature, self._commit_file, invitation),
        }
        for key, model, title, invitation in (
            ("min", LowestTemperature, _("File of minima"), _("Drop a file of each day's lowest temperature here.")),
            ("max", HighestTemperature, _("File of maxima"), _("Drop a file of each day's highest temperature here.")),
        ):
            commit = partial(self._commit_file, table=key)
            parts[title] = ImportPanel(session.runner, model, getattr(temperature, key, None), commit, invitation)
        self.setLayout(column(RadioStack(parts)))

    def _commit(self, keys: Values) -> None:
        temperature = (self._session.study.temperature or Temperature()).changed(**keys)
        self._session.edit(temperature=None if temperature == Temperature() else temperature)

    def _commit_file(self, keys: Values, table: str = "") -> None:
        """Store an imported record of means, or one of minima or maxima under the inner table "min" or "max"."""
        if table:
            keys = {table: keys if keys["data"] else None}
        self._commit(keys)
        if self.form.problem():
            self.form.check()  # the typed values may have conflicted with a file that is now removed
