"""The Site step."""

from engine.study.site import Site

from ..session import Session
from ..widgets.editors import fields_of
from ..widgets.form import Form, Values
from ..widgets.parts import column, scrolling
from .page import Page

FORM_WIDTH = 720


class SitePage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form = Form(fields_of(Site), session.study.site, self._commit, label_width=190)
        self.form.setMaximumWidth(FORM_WIDTH)
        self.setLayout(column(scrolling(self.form), margins=(0, 12)))

    def _commit(self, values: Values) -> None:
        self.session.edit(site=Site(**values))

    def enter(self) -> None:
        if not self.form.problem():
            self.form.show_values(self.session.study.site)  # the Rain step can give the latitude too
        self.form.editors["name"].setFocus()
