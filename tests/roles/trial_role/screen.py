from floor.simulation.seats.role_screen import HANDLING_ACTIONS, QUOTING_ACTIONS, WITHOUT_A_CROWD, Prompts, RoleScreen

SCREEN = RoleScreen(
    help=("You are a scalper.",),
    unused_actions=(*HANDLING_ACTIONS, *QUOTING_ACTIONS),
    arrangement=WITHOUT_A_CROWD,
    prompts=Prompts((("buy sell", "scalp"),), when_idle="Wait for your moment."),
)
