"""The shapes of a medicine's strength, and of a pack's contents."""

import re

_NUMBER = r"(?<![\d.,])\d+(?:[.,]\d+)*"
_DOSE_UNIT = r"(?:mg|mcg|[µμ]g|micrograms?|milligrams?|iu|i\.u\.|units)"
STRENGTH = re.compile(
    rf"(?i){_NUMBER}(?: ?{_DOSE_UNIT}? ?[/+] ?{_NUMBER})* ?{_DOSE_UNIT}"
    r"(?: ?(?:/|per|in) ?(?:\d+(?:\.\d+)?)? ?(?:ml|g|dose|h))?(?![a-z])"
)
WEIGHT = re.compile(
    rf"(?i)(?:\d+ ?[x×] ?)?{_NUMBER} ?(?:kg|g|ml|cl|l|litres?|liters?|(?:fl\.? ?)?oz|lbs?|pints?)(?![a-z])"
)
COUNT = re.compile(
    rf"(?i){_NUMBER} ?(?:tablets|capsules|caplets|sachets|lozenges|tabletten|comprimés|bags|pack)\b"
)
