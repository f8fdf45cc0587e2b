import "./grid.css";
import "./editor.css";
