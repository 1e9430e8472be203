from django.utils.translation import gettext_lazy as _

from apps.audit.verbs import verb

INVITED = verb("accounts.invited", _("Invited %(subject)s"))
INVITATION_WITHDRAWN = verb("accounts.invitation_withdrawn", _("Withdrew the invitation of %(subject)s"))
JOINED = verb("accounts.joined", _("%(subject)s joined"))
ACCOUNT_CREATED = verb("accounts.created", _("Created the account of %(subject)s"))
ACCOUNT_CHANGED = verb("accounts.changed", _("Changed the account of %(subject)s"))
ADDRESS_RELEASED = verb("accounts.address_released", _("Closed the unconfirmed account of %(subject)s"))
PROVIDER_LINKED = verb("accounts.provider_linked", _("Linked %(subject)s to the sign-in service"))
PASSWORD_CHANGED = verb("accounts.password_changed", _("Changed the password of %(subject)s"))
PASSWORD_RESET = verb("accounts.password_reset", _("Reset the password of %(subject)s"))
SECOND_FACTOR_ON = verb("accounts.second_factor_on", _("Turned on two-step sign-in for %(subject)s"))
SECOND_FACTOR_OFF = verb("accounts.second_factor_off", _("Turned off two-step sign-in for %(subject)s"))
RECOVERY_CODES_MADE = verb("accounts.recovery_codes_made", _("Made new recovery codes for %(subject)s"))
