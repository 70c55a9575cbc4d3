from django.apps import AppConfig


class PeopleConfig(AppConfig):
    name = "assessment.people"

    def ready(self) -> None:
        from assessment.accounts.models import User
        from assessment.core.extensions import NavItem, nav_items
        from assessment.register.grants import GRANTORS

        def manages(user: User) -> bool:
            return any(
                set(GRANTORS) & set(roles) for roles in user.memberships.values_list("roles", flat=True)
            )

        nav_items.append(NavItem("People", "people:index", order=80, shown=manages))
