"""The editions of the rules. A day is verified and corrected by the edition that decided it.

To change a rule that decides anything, add a switch and an edition here, and test the switch where the rule is.
"""

from typing import NamedTuple


class Edition(NamedTuple):
    number: int
    # Actions on one code and eve combine, follow their legs or are refused. Before, they ran in the order of their ids.
    joins_actions_of_one_eve: bool = False
    # An action on the parent ends the formulas for a spin-off's temporary code. Before, they went on.
    minds_actions_on_the_parent: bool = False
    # No position opens in a code that was emptied the evening before. Before, it missed the adjustment.
    refuses_openings_in_emptied_codes: bool = False


FIRST = Edition(1)  # of format 1, whose journals name no edition
CURRENT = Edition(
    2, joins_actions_of_one_eve=True, minds_actions_on_the_parent=True, refuses_openings_in_emptied_codes=True
)
EDITIONS = {edition.number: edition for edition in (FIRST, CURRENT)}
