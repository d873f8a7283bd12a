import os

os.environ["SOLARA_TELEMETRY_MIXPANEL_ENABLE"] = "false"  # for the tests that import Solara themselves
