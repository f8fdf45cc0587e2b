import "./grid.css";
