"""The model's equations and a glossary. MathML needs no script, and screen readers can read it."""

from markupsafe import Markup

from ..markup import join, tag

# title, words, equations
EQUATIONS = (
    (
        "What is maximised",
        "Bits per joule over a frame of length T, the paper's (23). Each slot k lasts tₖ, and the rest idles.",
        (
            r"\text{EE}=\frac{(R_{\text{fl}}+R_{\text{rl}})\,T}{E}",
            r"E=P_{\text{idle}}\,T+\sum_k t_k\,(\Psi_k+C_k-P_{\text{idle}})",
        ),
    ),
    (
        "What an amplifier draws",
        "For an output P: traditional (3) and envelope-tracking (4). The ideal one has u = 0. "
        "Ψₖ adds up the amplifiers that are on in slot k, and Cₖ is what the circuits draw.",
        (
            r"\Psi_{\text{TPA}}=\frac{(P\,P_{\text{max}})^{1/2}}{\eta}",
            r"\Psi_{\text{ETPA}}=\frac{P+u\kappa P_{\text{max}}}{(1+u\kappa)\,\eta}",
        ),
    ),
    (
        "What a slot demands",
        "To carry each direction's bits in a slot of length t, over a bandwidth W.",
        (r"x=2^{R_{\text{fl}}T/(Wt)}", r"y=2^{R_{\text{rl}}T/(Wt)}", r"c=1-\frac{1}{x+y}"),
    ),
    (
        "Full duplex, one slot",
        "With link gains g, noise n and leaks s. The relay takes the least power that satisfies both ends.",
        (
            r"P_a=\frac{x\,c\,(s_rP_r+n_r)}{g_a}",
            r"P_b=\frac{y\,c\,(s_rP_r+n_r)}{g_b}",
            r"P_r\ge\frac{(y-1)(s_aP_a+n_a)}{g_a}",
            r"P_r\ge\frac{(x-1)(s_bP_b+n_b)}{g_b}",
        ),
    ),
    (
        "Full duplex, two slots",
        "The first slot, (25) and (27). The second swaps A for B, and x for y.",
        (r"P_r=\frac{(x-1)\,n_b}{g_b}", r"P_a=\frac{(x-1)(s_rP_r+n_r)}{g_a}"),
    ),
    (
        "Half duplex",
        "A and B in the first slot, and the relay in the second: (61) to (63).",
        (
            r"P_a=\frac{x\,c\,n_r}{g_a}",
            r"P_b=\frac{y\,c\,n_r}{g_b}",
            r"P_r\ge\frac{(x-1)\,n_b}{g_b}",
            r"P_r\ge\frac{(y-1)\,n_a}{g_a}",
        ),
    ),
)

GLOSSARY = {
    "Cancellation (α)": "The part of the suppression that a radio's canceller provides.",
    "dB and dBm": "Ten dB is a factor of ten in power, and 3 dB about two. 0 dBm is one milliwatt.",
    "Efficiency (EE)": "Bits delivered in both directions, over the energy that all three nodes draw.",
    "ETPA, TPA": "Envelope-tracking and traditional power amplifiers. A traditional one wastes much at low output.",
    "Frame and slot": "One exchange must fit in a frame. A slot is a part of it with one set of senders.",
    "Full duplex": "Sending and receiving at the same time, on the same frequency. Half duplex takes turns.",
    "Infeasible": "No choice of slots and powers carries the traffic within the limits.",
    "Lattice code": "Lets the relay decode the sum of two signals that arrive together, without parting them.",
    "Network coding": "The relay sends one mix of both messages, and each end takes its own out.",
    "Outage": "A frame in which fading leaves the traffic infeasible.",
    "Self-interference": "A radio's own signal, leaking into its receiver.",
    "Total suppression": "All that lies between a radio's transmitter and its receiver: spacing, isolation and "
    "cancellation.",
    "Two-way relay (TWR)": "A node that passes messages both ways between two others that cannot hear each other.",
}


def reference() -> Markup:
    from latex2mathml.converter import convert

    blocks = (
        tag(
            "div",
            tag("h3", title),
            tag("p.note", text),
            tag("div.equations", (Markup(convert(each, display="block")) for each in equations)),
        )
        for title, text, equations in EQUATIONS
    )
    terms = (tag("div", tag("dt", term), tag("dd", meaning)) for term, meaning in GLOSSARY.items())
    return join(
        tag("section.box", tag("h2", "The model"), tag("div.columns", blocks)),
        tag("section.box", tag("h2", "Glossary"), tag("dl.columns.glossary", terms)),
    )
