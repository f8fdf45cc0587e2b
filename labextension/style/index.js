import "./grid.css";
import "./editor.css";
import "./variables.css";
import "./pictures.css";
