// The chosen network and event live in the address, so that each has a link.

export const chosen = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

export const linkTo = (network, event) => `#${new URLSearchParams(event ? {network, event} : {network})}`;
