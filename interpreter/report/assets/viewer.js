
// A model in parallel projection, which the mouse turns. Its points fit a sphere of radius 1 about the origin.
(() => {
  const HOME = { turn: -1.0, tilt: 0.4, zoom: 1, left: 0, top: 0 };
  const RADIANS_A_PIXEL = 0.008, KEY_PIXELS = 12;
  const INK = "#1c2329", GHOST = "#b9c2ca", SHAPE = "#1b5e9b", SUPPORT = "#1e6b34", TAG = "#a1420a";

  function start(root) {
    const scene = JSON.parse(root.querySelector("script").textContent);
    const canvas = root.querySelector("canvas"), pen = canvas.getContext("2d");
    const control = (name) => root.querySelector(`[name=${name}]`);
    let view = { ...HOME }, grip = null, isDue = false;

    // The directions, in the model, of the screen's right and up.
    function screenAxes() {
      const { turn, tilt } = view;
      const right = [-Math.sin(turn), Math.cos(turn), 0];
      const up = [-Math.sin(tilt) * Math.cos(turn), -Math.sin(tilt) * Math.sin(turn), Math.cos(tilt)];
      return [right, up].map(([a, b, c]) => (control("up").value === "z" ? [a, b, c] : [a, c, -b]));
    }

    function projected(moves, size) {
      const [right, up] = screenAxes(), { clientWidth: width, clientHeight: height } = canvas;
      const reach = 0.44 * Math.min(width, height) * view.zoom, places = [];
      for (let n = 0; n < scene.points.length; n += 3) {
        const point = [0, 1, 2].map((axis) => scene.points[n + axis] + (moves ? size * moves[n + axis] : 0));
        const along = (axis) => reach * (axis[0] * point[0] + axis[1] * point[1] + axis[2] * point[2]);
        places.push([width / 2 + view.left + along(right), height / 2 + view.top - along(up)]);
      }
      return places;
    }

    function strokeLines(places, colour, width) {
      Object.assign(pen, { strokeStyle: colour, lineWidth: scene.lines.length > 1000 ? 0.6 : width, lineJoin: "round" });
      for (const line of scene.lines) {
        pen.beginPath();
        line.forEach((point) => pen.lineTo(...places[point]));
        pen.stroke();
      }
    }

    function markNodes(places) {
      pen.fillStyle = SUPPORT;
      for (const [x, y] of scene.supports.map((node) => places[node])) {
        pen.beginPath();
        [[x, y], [x - 6, y + 10], [x + 6, y + 10]].forEach((corner) => pen.lineTo(...corner));
        pen.fill();
      }
      pen.fillStyle = INK;
      if (scene.nodes.length <= 1000) scene.nodes.forEach((_, n) => pen.fillRect(places[n][0] - 2, places[n][1] - 2, 4, 4));
    }

    // A tag that would cover another is left out, until a zoom makes room.
    function writeTags(places) {
      const taken = new Set();
      function write(text, [x, y]) {
        const row = Math.round(y / 12), cells = [];
        for (let cell = Math.floor(x / 8); cell <= (x + 7 * text.length) / 8; cell++) cells.push(cell);
        if (cells.some((cell) => taken.has(`${cell} ${row}`))) return;
        cells.forEach((cell) => [row - 1, row, row + 1].forEach((near) => taken.add(`${cell} ${near}`)));
        pen.fillText(text, x + 5, y - 5);
      }
      pen.fillStyle = INK;
      scene.nodes.forEach((tag, n) => write(`${tag}`, places[n]));
      pen.fillStyle = TAG;
      for (const [tag, ...nodes] of scene.elements) {
        write(`(${tag})`, [0, 1].map((axis) => nodes.reduce((sum, n) => sum + places[n][axis], 0) / nodes.length));
      }
    }

    function drawAxes() {
      const [right, up] = screenAxes(), x = 48, y = canvas.clientHeight - 48;
      ["#b3261e", SUPPORT, SHAPE].forEach((colour, axis) => {
        Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.5 });
        pen.beginPath();
        pen.moveTo(x, y);
        pen.lineTo(x + 28 * right[axis], y - 28 * up[axis]);
        pen.stroke();
        pen.fillText("xyz"[axis], x + 37 * right[axis] - 3, y - 37 * up[axis] + 4);
      });
    }

    function draw() {
      isDue = false;
      canvas.width = canvas.clientWidth * devicePixelRatio;
      canvas.height = canvas.clientHeight * devicePixelRatio;
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.font = "12px sans-serif";
      const shape = scene.shapes[control("shape").selectedIndex - 1], size = control("size").valueAsNumber;
      let places = projected();
      strokeLines(places, shape ? GHOST : INK, shape ? 1 : 1.6);
      if (shape) strokeLines((places = projected(shape.moves, size)), SHAPE, 1.8);
      markNodes(places);
      if (control("tags").checked) writeTags(places);
      drawAxes();
      control("size").disabled = !shape;
      const scale = shape?.scale && Number((shape.scale * size).toPrecision(3));
      root.querySelector("output").value = scale ? `Displacements are drawn at ${scale} times their size.` : "";
    }

    function redraw() {
      if (!isDue) requestAnimationFrame(draw);
      isDue = true;
    }

    function drag(across, down, moves) {
      if (moves) {
        view.left += across;
        view.top += down;
      } else {
        view.turn -= across * RADIANS_A_PIXEL;
        view.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, view.tilt + down * RADIANS_A_PIXEL));
      }
      redraw();
    }

    function zoom(factor) {
      view = { ...view, zoom: view.zoom * factor, left: view.left * factor, top: view.top * factor };
      redraw();
    }

    canvas.addEventListener("pointerdown", (event) => {
      grip = event;
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (grip?.pointerId !== event.pointerId) return;
      drag(event.clientX - grip.clientX, event.clientY - grip.clientY, event.shiftKey);
      grip = event;
    });
    for (const end of ["pointerup", "pointercancel"]) canvas.addEventListener(end, () => (grip = null));
    // Only once the picture has been clicked, or it would trap a reader who is scrolling past.
    canvas.addEventListener("wheel", (event) => {
      if (document.activeElement !== canvas) return;
      event.preventDefault();
      zoom(1.15 ** -Math.sign(event.deltaY));
    }, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      const factor = { "+": 1.15, "=": 1.15, "-": 1 / 1.15 }[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || factor)) return;
      event.preventDefault();
      if (arrow) drag(arrow[0] * KEY_PIXELS, arrow[1] * KEY_PIXELS, event.shiftKey);
      else zoom(factor);
    });
    control("reset").addEventListener("click", () => {
      view = { ...HOME };
      redraw();
    });
    root.addEventListener("input", redraw);

    for (const shape of scene.shapes) control("shape").add(new Option(shape.name));
    control("tags").checked = scene.nodes.length <= 40;
    control("up").value = scene.up;
    root.hidden = false;
    new ResizeObserver(redraw).observe(canvas);
  }

  document.querySelectorAll(".viewer").forEach(start);
})();
