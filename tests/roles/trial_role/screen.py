from floor.simulation.seats.role_screen import HANDLING_ACTIONS, QUOTING_ACTIONS, Arrangement, Prompts, RoleScreen

RULES = {"timers": 4, "violations": 5, "tape": 8}
SCREEN = RoleScreen(
    help=("You are a scalper.",),
    unused_actions=(*HANDLING_ACTIONS, *QUOTING_ACTIONS),
    arrangement=Arrangement(
        small=RULES,
        medium=({"ladder": 23, "positions": 7}, RULES),
        large=({"ladder": 45}, {"chart": 30, "positions": 15}, RULES),
    ),
    prompts=Prompts((("buy sell", "scalp"),), when_idle="Wait for your moment."),
)
