import "leaflet/dist/leaflet.css";
import "uplot/dist/uPlot.min.css";
import "./style/tokens.css";
import "./style/base.css";
import "./style/controls.css";
import "./style/parts.css";
import "./style/shell.css";
import "./style/receive.css";
import "./style/pages.css";
import "./style/map.css";
import "./style/fly.css";
import "./style/flights.css";
import { render } from "preact";
import { App } from "./shell/App";
import { followTheme } from "./state/theme";

followTheme();
render(<App />, document.body);
