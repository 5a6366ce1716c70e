from floor.simulation.seats.role_screen import HANDLING_ACTIONS, QUOTING_ACTIONS, Prompts, RoleScreen

SCREEN = RoleScreen(
    help=("You are a scalper.",),
    unused_actions=(*HANDLING_ACTIONS, *QUOTING_ACTIONS),
    shows_the_inbox=False,
    prompts=Prompts((("buy sell", "scalp"),), when_idle="Wait for your moment."),
)
