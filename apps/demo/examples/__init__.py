"""Each example builds one fictional installation."""

from apps.demo.examples import cement, chemicals, heating, lime, peak_boiler, power, steel

EXAMPLES = [example.build for example in (heating, power, peak_boiler, steel, chemicals, cement, lime)]
