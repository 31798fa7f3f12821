"""The bar that shows which option is being edited, and that chooses, adds, renames and removes options."""

from collections.abc import Callable
from PySide6.QtWidgets import QInputDialog, QWidget
from engine.core import InputError, _
from engine.study import Study
from engine.study.options import (
    chosen_name,
    option_names,
    with_chosen_renamed,
    with_option,
    with_option_chosen,
    without_option,
)
from ...state.session import Session
from ...state.tasks import hold_results
from ...widgets.combo_boxes import ComboBox
from ...widgets.dialogs import show_warning
from ...widgets.primitives import PlainLabel, button, row


class OptionBar(QWidget):
    """It is hidden while the study has no options. The window rebuilds its pages when another option is chosen."""

    def __init__(self, session: Session, *at_right: QWidget) -> None:
        super().__init__()
        self._session = session
        self.names = ComboBox(accessibleName=_("Chosen option"), activated=self._choose)
        self.add_button = button(_("Add an option"), self.add, "link")
        self.rename_button = button(_("Rename…"), self._rename, "link")
        self.remove_button = button(_("Remove"), self._remove, "link")
        links = self.add_button, self.rename_button, self.remove_button
        self.setLayout(
            row(PlainLabel(_("Chosen option"), "strong", wrap=False), (self.names, 1), *links, None, *at_right)
        )
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        study = self._session.study
        if (names := option_names(study)) != list(map(self.names.itemText, range(self.names.count()))):
            self.names.clear()
            self.names.addItems(names)
        self.names.setCurrentIndex(min(study.chosen.place, len(names)) - 1)
        if self.parentWidget() or not study.option:  # with no parent yet, it would open as a window
            self.setVisible(bool(study.option))

    def add(self) -> None:
        """Add a copy of the chosen scheme, and choose the copy so that it can be edited."""

        def with_copy(study: Study) -> Study:
            study = with_option(study, _("Option {number}").format(number=len(study.option) + 2), study)
            return with_option_chosen(study, study.option[-1].name)

        self._switch(with_copy)

    def _choose(self, index: int) -> None:
        self._switch(lambda study: with_option_chosen(study, option_names(study)[index]))

    def _remove(self) -> None:
        self._switch(lambda study: without_option(study, chosen_name(study)))

    def _rename(self) -> None:
        with hold_results():
            name, is_accepted = QInputDialog.getText(self, "Headrace", _("Name"), text=self.names.currentText())
        if is_accepted and name.strip():
            self._switch(lambda study: with_chosen_renamed(study, name))

    def _switch(self, change: Callable[[Study], Study]) -> None:
        """Make this change to the options, or say why it cannot be made."""
        try:
            self._session.switch_option(change(self._session.study))
        except InputError as error:
            show_warning(self, error)
            self._refresh()
