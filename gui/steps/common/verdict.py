"""The verdict and the list of warnings, with the buttons and links by which the user acts on them."""

import html
from collections.abc import Callable, Sequence
from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QPushButton, QWidget
from engine.core import Notice, _, flow_unit_for
from engine.methods.known import with_constant_flow
from engine.records.satellite import SatelliteDownload
from engine.verdict.grade import Grade, Verdict
from ...state.session import Session
from ...state.step_order import step_for_key
from ...widgets.notices import notice_list, verdict_banner
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, row

ShowField = Callable[[str], None]  # goes to the field of a study key


def satellite_links(download: SatelliteDownload) -> QWidget:
    """Return the links for downloading satellite rain. Headrace opens no connection, and only gives the address."""

    def copy_address() -> None:
        QApplication.clipboard().setText(download.address)
        copy_button.setText(_("The address is copied"))

    def open_in_browser() -> None:
        if not QDesktopServices.openUrl(QUrl(download.address)):
            copy_address()

    copy_button = button(_("Copy the download address"), copy_address, "link")
    open_button = button(_("Download in my browser"), open_in_browser, "link")
    return make_frame(column(None, open_button, copy_button, None, spacing=0), toolTip=download.address)


def go_to_field_button(key: str | None, show_field: ShowField, role: str = "link") -> QPushButton | None:
    if not key or not (step := step_for_key(key)):
        return None
    return button(_("Go to {step}").format(step=_(step.title)), lambda: show_field(key), role)


def notice_list_with_links(notices: Sequence[Notice], show_field: ShowField) -> QWidget:
    return notice_list(notices, lambda notice: go_to_field_button(notice.key, show_field))


class VerdictBar(WidgetSlot):
    def __init__(self, session: Session, show_field: ShowField) -> None:
        super().__init__()
        self._session, self._show_field = session, show_field
        self._shown: tuple[Verdict, bool] | None = None

    def show_verdict(self, verdict: Verdict, brief: bool = False) -> None:
        """Show the verdict. If `brief`, it takes one line and has its reasons in a tooltip."""
        if (verdict, brief) == self._shown:
            return
        self._shown = verdict, brief
        if brief:
            label = PlainLabel(verdict.grade.label, "error" if verdict.grade is Grade.CHECK else "strong")
            banner = make_frame(row(label, margins=(12, 3)), verdict.grade.value)
            banner.setToolTip(f"<p>{html.escape(verdict.text)}</p>")
        else:
            banner = verdict_banner(verdict)
        buttons = [go_to_field_button(verdict.key, self._show_field, "primary")]
        if steady_m3s := verdict.steady_flow_m3s:
            caption = _("Use a steady {flow}").format(flow=flow_unit_for(steady_m3s).text(steady_m3s))
            is_blamed = verdict.grade is Grade.CHECK  # then correcting the input comes first
            role = "link" if is_blamed else "primary"
            steady_button = button(caption, lambda: self._use_steady_flow(steady_m3s), role)
            buttons = [*buttons, steady_button] if is_blamed else [steady_button]
            steady_button.setToolTip(_("Use the median of the gaugings as a known flow. You can undo this."))
        links = satellite_links(verdict.satellite) if verdict.satellite and not brief else None
        self.set_widget(make_frame(row((banner, 1), *filter(None, [*buttons, links]))))

    def _use_steady_flow(self, flow_m3s: float) -> None:
        """Enter this flow as a known flow, and clear the chosen method so that `known` is recommended."""
        study = with_constant_flow(self._session.study, flow_m3s)
        terrain = {"terrain": study.terrain} if study.terrain != self._session.study.terrain else {}
        self._session.edit(flow=study.flow, **terrain, method=study.method.switched_to(None))
