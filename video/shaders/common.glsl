// Goes before every fragment shader. Axes: X front, Y left, Z up.
const float PI = 3.14159265359;

uniform mat3 head;       // from the head's axes to the world's
uniform vec2 halfExtent; // tangents of half the view's angles
in vec2 screen;
out vec4 colour;

// The direction in the world that this pixel shows; not of unit length.
vec3 ray() {
#ifdef FLAT_VIEW
    vec2 angle = screen * vec2(-PI, PI / 2.0);
    return vec3(cos(angle.x) * cos(angle.y), sin(angle.x) * cos(angle.y), sin(angle.y));
#else
    return head * vec3(1.0, -screen.x * halfExtent.x, screen.y * halfExtent.y);
#endif
}
