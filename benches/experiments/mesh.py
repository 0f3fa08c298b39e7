"""Exact signed distances to a closed triangle mesh."""

from pathlib import Path

import numpy as np
from integrands import Array
from scipy.spatial.distance import cdist


def read_obj(path: Path) -> Array:
    """The corners of each triangle."""
    lines = [line.split() for line in path.read_text().splitlines()]
    vertices = np.array([line[1:4] for line in lines if line[:1] == ["v"]], float)
    faces = [[int(c.split("/")[0]) - 1 for c in line[1:]] for line in lines if line[:1] == ["f"]]
    return np.asarray(vertices[np.array(faces)])


def triangle_distances(points: Array, triangles: Array) -> Array:
    """From each point to the triangle in the same row."""
    edges, offsets = np.roll(triangles, -1, axis=1) - triangles, points[:, None] - triangles
    along = np.clip(np.vecdot(offsets, edges) / np.vecdot(edges, edges), 0, 1)
    to_edge = np.linalg.norm(offsets - along[..., None] * edges, axis=2).min(1)
    normals = np.cross(edges[:, 0], edges[:, 1])
    above = (np.vecdot(np.cross(edges, offsets), normals[:, None]) > 0).all(1)
    to_plane = abs(np.vecdot(offsets[:, 0], normals)) / np.linalg.norm(normals, axis=1)
    return np.asarray(np.where(above, to_plane, to_edge))


def distances(points: Array, triangles: Array) -> Array:
    """Only triangles that could be nearer than the nearest centroid are tried."""
    centroids = triangles.mean(1)
    radii = np.linalg.norm(triangles - centroids[:, None], axis=2).max(1)
    to_centroids = cdist(points, centroids)
    nearest = to_centroids.min(1)
    point, triangle = np.nonzero(to_centroids - radii <= nearest[:, None])
    np.minimum.at(nearest, point, triangle_distances(points[point], triangles[triangle]))
    return np.asarray(nearest)


def is_inside(points: Array, triangles: Array) -> Array:
    """By the parity of the crossings above points that share their x and y."""
    # The nudge keeps the ray off edges that a symmetric mesh has on the grid's lines.
    x, y = np.moveaxis(triangles[..., :2] - points[0, :2] - [1e-9, 3e-9], 2, 0)
    areas = np.roll(x, 1, 1) * np.roll(y, 2, 1) - np.roll(x, 2, 1) * np.roll(y, 1, 1)
    hit = (areas > 0).all(1) | (areas < 0).all(1)
    heights = np.vecdot(areas[hit], triangles[hit, :, 2]) / areas[hit].sum(1)
    return np.asarray((heights > points[:, 2:]).sum(1) % 2 == 1)


def signed_distances(grid: Array, triangles: Array) -> Array:
    """On a grid of points indexed by x, y and z. They are negative inside."""
    columns = grid.reshape(-1, grid.shape[2], 3)
    signed = [np.where(is_inside(c, triangles), -1, 1) * distances(c, triangles) for c in columns]
    return np.reshape(signed, grid.shape[:3])
