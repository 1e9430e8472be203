"""Names that the editors and the frozen pages share."""

from django.utils.translation import gettext_lazy as _

CALCULATION_FACTORS = {
    "ncv": _("Net calorific value"),
    "emission_factor": _("Emission factor"),
    "carbon_content": _("Carbon content"),
    "oxidation_factor": _("Oxidation factor"),
    "conversion_factor": _("Conversion factor"),
    "biomass_fraction": _("Biomass fraction"),
}
