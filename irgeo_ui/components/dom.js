// Shared by the components' scripts. A child that is a string stays text.
function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// The entry of a component whose data may also come ahead of Streamlit: see ahead.py.
function drawing(selector, draw) {
  return ({ parentElement, data, setTriggerValue }) => {
    const root = parentElement.querySelector(selector);
    function show(given, isAhead) {
      if (!root.newest || given.serial > root.newest.serial) root.newest = given;
      return draw({ root, parentElement, data: root.newest, setTriggerValue, isAhead });
    }
    window.irgeoDrawings?.set(data.name, { root, showAhead: (given) => show(given, true) });
    return show(data, false);
  };
}
