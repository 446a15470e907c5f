// The preamble defines one of SCREEN, CUBEMAP, EQUIANGULAR, GOPRO, FISHEYE, DUAL_FISHEYE, MESH and EQUIRECTANGULAR;
// or PLAIN for a whole equirectangular frame, which needs less work.
uniform mat3 pose;      // from the picture's axes to the world's
uniform mat3 toFrame;   // from shares of the eye, as it is meant to be seen, to shares of the frame
uniform vec4 covered;   // the part of the projection that the eye holds: left, top, width, height
uniform vec2 padding;   // around each face of a cubemap, or each row of an equi-angular one
uniform vec2 strip;     // of GoPro's, an outer face and the overlap in it
uniform vec2 lens;      // a fisheye's field in radians, and the sine of the angle over which two are blended
uniform vec4 circles[2]; // the squares round a fisheye's circles, back and front
uniform vec4 emptyColour;
uniform vec2 density;   // texels to a radian, across and down

uniform sampler2D heat; // the radar, if the preamble defines HEAT

vec2 unrolled(vec3 v) {
    return 0.5 - vec2(atan(v.y, v.x) / (2.0 * PI), atan(v.z, length(v.xy)) / PI);
}

// The piece of the eye that is continuous round the projected point: left, top, width, height.
vec4 part = vec4(0.0, 0.0, 1.0, 1.0);

#if defined(SCREEN)
vec2 project(vec3 v) {
    return v.x > 0.0 ? -v.yz / v.x : vec2(1e9);
}
#elif defined(FISHEYE) || defined(DUAL_FISHEYE)
bool isFarther = false;

vec2 project(vec3 v) {
    vec4 circle = circles[0];
#ifdef DUAL_FISHEYE
    bool isBack = (v.x < 0.0) != isFarther;
    part = vec4(isBack ? 0.0 : 0.5, 0.0, 0.5, 1.0);
    circle = isBack ? circle : circles[1];
    v.xy = isBack ? -v.xy : v.xy;
#endif
    float aside = length(v.yz);
    float radius = atan(aside, v.x) / lens.x;
    vec2 point = circle.xy + circle.zw * (0.5 - v.yz * radius / max(aside, 1e-12));
#ifdef DUAL_FISHEYE
    point = clamp(point, part.xy, part.xy + part.zw);
#endif
    return radius <= 0.5 ? point : vec2(1e9);
}
#elif defined(MESH)
vec2 project(vec3 v) {
    return placeInMesh(v, part);
}
#elif defined(CUBEMAP) || defined(EQUIANGULAR) || defined(GOPRO)
// Gives the place on the face, from -1 to 1 rightwards and downwards, then the face's column and row.
vec4 face(vec3 v) {
    vec3 size = abs(v);
    float depth = max(size.x, max(size.y, size.z));
    vec3 p = v / depth;
#ifdef CUBEMAP
    if (size.x == depth) return v.x > 0.0 ? vec4(-p.y, -p.z, 1.0, 1.0) : vec4(p.y, -p.z, 2.0, 1.0);
    if (size.y == depth) return v.y > 0.0 ? vec4(p.x, -p.z, 1.0, 0.0) : vec4(-p.x, -p.z, 0.0, 0.0);
    return v.z > 0.0 ? vec4(-p.y, p.x, 2.0, 0.0) : vec4(-p.y, -p.x, 0.0, 1.0);
#else
    // Two unbroken strips: left, front, right; and down, back, up.
    if (size.x == depth) return v.x > 0.0 ? vec4(-p.y, -p.z, 1.0, 0.0) : vec4(p.z, p.y, 1.0, 1.0);
    if (size.y == depth) return v.y > 0.0 ? vec4(p.x, -p.z, 0.0, 0.0) : vec4(-p.x, -p.z, 2.0, 0.0);
    return v.z > 0.0 ? vec4(p.x, p.y, 2.0, 1.0) : vec4(-p.x, p.y, 0.0, 1.0);
#endif
}

vec2 project(vec3 v) {
    vec4 f = face(v);
#ifdef CUBEMAP
    vec2 size = vec2(1.0 / 3.0, 0.5);
    vec2 corner = f.zw * size;
    vec2 within = 0.5 + 0.5 * f.xy;
#elif defined(GOPRO)
    vec2 size = vec2(1.0, 0.5);
    vec2 corner = vec2(0.0, 0.5 * f.w);
    vec2 within = 0.5 + atan(f.xy) * (2.0 / PI);
    float inOuter = within.x * (strip.x - strip.y) + (within.x > 0.5 ? strip.y : 0.0);
    within.x = f.z == 1.0 ? strip.x + within.x * (1.0 - 2.0 * strip.x) : inOuter + 0.5 * f.z * (1.0 - strip.x);
#else
    vec2 size = vec2(1.0, 0.5);
    vec2 corner = vec2(0.0, 0.5 * f.w);
    vec2 within = 0.5 + atan(f.xy) * (2.0 / PI);
    within.x = (within.x + f.z) / 3.0;
#endif
    part = vec4(corner, size);
    return corner + padding + within * (size - 2.0 * padding);
}
#else
vec2 project(vec3 v) {
    return unrolled(v);
}
#endif

vec3 colourTowards(vec3 v, vec2 span) {
    vec2 place = (project(v) - covered.xy) / covered.zw;
    vec2 one = (toFrame * vec3(part.xy, 1.0)).xy;
    vec2 other = (toFrame * vec3(part.xy + part.zw, 1.0)).xy;
    vec3 seen = filtered((toFrame * vec3(clamp(place, 0.0, 1.0), 1.0)).xy, span, vec4(min(one, other), abs(other - one)));
    return all(lessThan(abs(place - 0.5), vec2(0.5001))) ? toneMapped(seen) : emptyColour.rgb;
}

void main() {
    // The place's own derivatives jump at the back, and would draw a seam there.
    vec3 unit = normalize(ray());
#ifdef FLAT_VIEW
    vec2 span = density * length(dFdy(unit));
#else
    vec2 span = density * sqrt(length(cross(dFdx(unit), dFdy(unit))));
#endif
#ifdef PLAIN
    colour = vec4(toneMapped(filtered(project(ray()), span, vec4(-1.0, 0.0, 3.0, 1.0))), 1.0);
#else
    colour = vec4(colourTowards(unit * pose, span), 1.0);
#endif
#ifdef DUAL_FISHEYE
    float share = 0.5 - 0.5 * abs((unit * pose).x) / lens.y;
    if (share > 0.0) {
        isFarther = true;
        colour.rgb = mix(colour.rgb, colourTowards(unit * pose, span), share);
    }
#endif
#ifdef HEAT
    vec4 warmth = textureLod(heat, unrolled(ray()), 0.0);
    colour.rgb = warmth.rgb + (1.0 - warmth.a) * colour.rgb;
#endif
}
