"""How results show themselves in a notebook."""


class Displayable:
    """An object that a notebook shows as HTML.

    A notebook asks the object itself, so this is the one import that goes up the layers. The test
    of the layers names it.
    """

    @staticmethod
    def renderer(shown: object) -> str:
        """Return an object as HTML."""
        from facetlab.reports.notebook import render

        return render(shown)

    def _repr_html_(self) -> str:
        return self.renderer(self)
