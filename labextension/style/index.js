import "./grid.css";
import "./editor.css";
import "./variables.css";
